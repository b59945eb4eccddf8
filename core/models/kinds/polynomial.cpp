#include "core/models/kinds/polynomial.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/base/text.h"
#include "core/models/kinds/common.h"
#include "core/models/model_json.h"
#include "core/numerics/linear_algebra.h"

namespace swarf::models {
namespace {

template <class Name>
std::string termName(const Term& term, Name name) {
    if (term.size() == 1) return name(term[0]);
    return term[0] == term[1] ? name(term[0]) + "^2" : name(term[0]) + " * " + name(term[1]);
}

}  // namespace

Matrix termValues(const std::vector<Term>& terms, const Matrix& scaled_points) {
    Matrix values(scaled_points.rows(), terms.size(), 1);
    for (std::size_t i = 0; i < values.rows(); ++i) {
        for (std::size_t t = 0; t < terms.size(); ++t) {
            for (const std::size_t input : terms[t]) values(i, t) *= scaled_points(i, input);
        }
    }
    return values;
}

std::shared_ptr<const Polynomial> Polynomial::load(const JsonView& state, std::size_t width) {
    Fitted fitted{countFromJson(state["degree"], 0, 2), ColumnScaling::fromJson(state["scaling"], width)};
    for (const JsonView& item : state["terms"].items()) {
        const Term& term = fitted.terms.emplace_back(rowsFromJson(item));
        if (term.size() > fitted.degree || std::ranges::any_of(term, [&](std::size_t j) { return j >= width; })) {
            item.fail("is not a term of this model");
        }
    }
    const std::size_t count = fitted.terms.size();
    fitted.coefficients = numbersFromJson(state["coefficients"], count);
    fitted.inverse_gram = matrixFromJson(state["inverse_gram"], count, count);
    if (count == 0 || fitted.inverse_gram.rows() != count) state["inverse_gram"].fail("must have a row for each term");
    fitted.sigma = state["sigma"].positive();
    fitted.shrunk = state.flagOr("shrunk", false);
    return std::make_shared<Polynomial>(std::move(fitted));
}

Json Polynomial::state() const {
    Json terms = Json::array();
    for (const Term& term : fitted_.terms) terms.push_back(rowsToJson(term));
    return {{"degree", fitted_.degree},
            {"scaling", fitted_.scaling.toJson()},
            {"terms", terms},
            {"coefficients", fitted_.coefficients},
            {"inverse_gram", matrixToJson(fitted_.inverse_gram)},
            {"sigma", fitted_.sigma},
            {"shrunk", fitted_.shrunk}};
}

std::string_view Polynomial::kind() const { return std::array{"mean", "linear", "quadratic"}[fitted_.degree]; }

double Polynomial::value(std::span<const double> point) const {
    double sum = 0;
    for (std::size_t t = 0; t < fitted_.terms.size(); ++t) {
        double product = fitted_.coefficients[t];
        for (const std::size_t input : fitted_.terms[t]) product *= fitted_.scaling.scaled(point[input], input);
        sum += product;
    }
    return sum;
}

std::vector<RegressorEstimate> Polynomial::estimate(const Matrix& points) const {
    const Matrix terms = termValues(fitted_.terms, fitted_.scaling.scaledRows(points));
    const Matrix weighted = multiply(terms, fitted_.inverse_gram);
    std::vector<RegressorEstimate> estimates(points.rows());
    for (std::size_t i = 0; i < points.rows(); ++i) {
        const double leverage = std::max(0.0, dotProduct(terms.row(i), weighted.row(i)));
        estimates[i] = {value(points.row(i)), fitted_.sigma * std::sqrt(1 + leverage)};
    }
    return estimates;
}

std::vector<Polynomial::PlainTerm> Polynomial::plainTerms() const {
    std::map<Term, double> sums{{Term{}, 0}};
    for (std::size_t t = 0; t < fitted_.terms.size(); ++t) {
        // Each factor is x / scale − centre / scale; the bits of `choice` say which of the two is taken.
        const Term& term = fitted_.terms[t];
        for (std::size_t choice = 0; choice < (std::size_t{1} << term.size()); ++choice) {
            Term kept;
            double coefficient = fitted_.coefficients[t];
            for (std::size_t k = 0; k < term.size(); ++k) {
                const bool takes_x = ((choice >> k) & 1U) != 0;
                coefficient *= (takes_x ? 1 : -fitted_.scaling.centres[term[k]]) / fitted_.scaling.scales[term[k]];
                if (takes_x) kept.push_back(term[k]);
            }
            sums[kept] += coefficient;
        }
    }
    std::vector<PlainTerm> plain;
    for (const auto& [term, coefficient] : sums) plain.push_back({term, coefficient});
    std::ranges::stable_sort(plain, {}, [](const PlainTerm& each) { return each.term.size(); });
    return plain;
}

std::vector<ModelParameter> Polynomial::parameters(std::span<const ModelVariable> inputs) const {
    std::vector<ModelParameter> all;
    for (const PlainTerm& each : plainTerms()) {
        const auto name = [&](std::size_t j) { return inputs[j].name; };
        all.push_back(
            {each.term.empty() ? "constant" : "coefficient of " + termName(each.term, name), each.coefficient});
    }
    return all;
}

std::string Polynomial::formula(std::span<const ModelVariable> inputs) const {
    const int digits = fitted_.degree == 2 ? 9 : 7;  // the terms of a quadratic largely cancel
    std::string text;
    for (const PlainTerm& each : plainTerms()) {
        const auto symbol = [&](std::size_t j) { return symbolOf(inputs[j]); };
        text += each.term.empty() ? fmt::format("{:.{}g}", each.coefficient, digits)
                                  : fmt::format(" {} {:.{}g} * {}", each.coefficient < 0 ? '-' : '+',
                                                std::abs(each.coefficient), digits, termName(each.term, symbol));
    }
    return text;
}

}  // namespace swarf::models
