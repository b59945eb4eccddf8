#include "core/analysis/anova.h"

#include <algorithm>

#include "core/base/message.h"
#include "core/base/text.h"
#include "core/models/folds.h"
#include "core/numerics/distributions.h"

namespace swarf {

std::string_view AnovaTerm::verdict() const {
    if (!p) return "cannot be tested";
    if (*p < 0.01) return "clear effect";
    return *p < 0.05 ? "likely effect" : "may be chance";
}

namespace analysis {
namespace {

constexpr std::size_t kMostColumns = 600;
/// Below this share of the total, a sum of squares is rounding error.
constexpr double kNegligibleShare = 1e-12;

std::size_t columnsOf(const FactorDesign& design, const std::vector<Term>& terms) {
    std::size_t columns = 0;
    for (const Term& term : terms) {
        columns += design.factors[term[0]].degrees() * (term.size() > 1 ? design.factors[term[1]].degrees() : 1);
    }
    return columns;
}

std::string termName(const FactorDesign& design, const Term& term) {
    std::vector<std::string> names;
    for (const std::size_t factor : term) names.push_back(design.factors[factor].name);
    return join(names, " × ");
}

AnovaTerm sourceOf(std::string name, std::size_t degrees, double sum_of_squares, double total) {
    if (degrees == 0 || sum_of_squares <= kNegligibleShare * total) sum_of_squares = 0;
    AnovaTerm source{std::move(name), degrees, sum_of_squares, total > 0 ? sum_of_squares / total : 0};
    if (degrees > 0) source.mean_square = sum_of_squares / static_cast<double>(degrees);
    return source;
}

AnovaTerm adjustedSource(const FactorDesign& design, const FactorModel& model, std::size_t index) {
    const Term& term = model.terms()[index];
    std::vector<std::size_t> others;
    for (std::size_t other = 0; other < model.terms().size(); ++other) {
        if (!std::ranges::includes(model.terms()[other], term)) others.push_back(other);
    }
    const FactorFit without(model, others);
    others.push_back(index);
    const FactorFit with(model, others);
    return sourceOf(termName(design, term), with.rank() - without.rank(),
                    with.explainedSumOfSquares() - without.explainedSumOfSquares(), model.totalSumOfSquares());
}

void testAgainst(const AnovaTerm& error, AnovaTerm& source) {
    if (!source.mean_square || !error.mean_square || *error.mean_square == 0) return;
    const double ratio = *source.mean_square / *error.mean_square;
    source.f = ratio;
    source.p = fisherUpperTail(ratio, static_cast<double>(source.degrees), static_cast<double>(error.degrees));
}

void splitError(const FactorDesign& design, Anova& anova) {
    const auto settings = design.settings();
    const std::size_t degrees = design.response.size() - settings.size();
    if (degrees == 0 || degrees >= anova.error.degrees) return;
    double within = 0;
    for (const auto& setting : settings) {
        double mean = 0;
        for (const std::size_t i : setting) mean += design.response[i] / static_cast<double>(setting.size());
        for (const std::size_t i : setting) within += (design.response[i] - mean) * (design.response[i] - mean);
    }
    const double total = anova.total.sum_of_squares;
    const AnovaTerm pure_error = sourceOf("Between repeats", degrees, within, total);
    AnovaTerm lack = sourceOf("Lack of fit", anova.error.degrees - degrees, anova.error.sum_of_squares - within, total);
    testAgainst(pure_error, lack);
    anova.pure_error = pure_error;
    anova.lack_of_fit = lack;
}

}  // namespace

std::vector<Term> chooseTerms(const FactorDesign& design, const std::vector<std::string>& pooled, bool interactions,
                              std::vector<Message>& notes, const Progress& progress) {
    std::vector<Term> every_factor;
    std::vector<Term> terms;
    for (std::size_t i = 0; i < design.factors.size(); ++i) {
        every_factor.push_back({i});
        if (std::ranges::count(pooled, design.factors[i].name) == 0) terms.push_back({i});
    }
    if (columnsOf(design, every_factor) > kMostColumns) {
        reject("the inputs have more than {} levels between them; choose fewer inputs", kMostColumns);
    }
    if (terms.empty()) reject("every factor is pooled into the error; leave at least one to test");
    if (!interactions || terms.size() < 2) return terms;

    std::vector<Term> all = terms;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        for (std::size_t j = i + 1; j < terms.size(); ++j) all.push_back({terms[i][0], terms[j][0]});
    }
    if (columnsOf(design, all) > kMostColumns) {
        notes.emplace_back("there are too many interactions to fit, so they were left out; choose fewer inputs");
        return terms;
    }
    const FactorModel model(design, all);
    std::size_t hidden = 0;
    for (std::size_t i = terms.size(); i < all.size(); ++i) {
        progress.throwIfStopped();
        if (adjustedSource(design, model, i).degrees > 0) {
            terms.push_back(all[i]);
        } else {
            ++hidden;
        }
    }
    if (hidden > 0) {
        notes.push_back(
            fmt::format("{} left out: these trials cannot tell them from the other effects; choose fewer "
                        "inputs, or run more settings",
                        counted(hidden, "interaction")));
    }
    return terms;
}

void analyseVariance(const FactorDesign& design, const std::vector<Term>& terms, FactorAnalysis& analysis,
                     const Progress& progress) {
    const FactorModel model(design, terms);
    const models::Indices all = models::firstIndices(terms.size());
    const FactorFit fit(model, all);

    const std::vector<double> coefficients = fit.coefficients();
    const std::size_t count = design.response.size();
    double unexplained = 0;
    for (std::size_t i = 0; i < count; ++i) {
        double fitted = model.mean();
        for (const auto& [column, value] : model.row(i)) fitted += value * coefficients[column];
        analysis.fitted.push_back(fitted);
        unexplained += (design.response[i] - fitted) * (design.response[i] - fitted);
    }

    Anova& anova = analysis.anova;
    const double total = model.totalSumOfSquares();
    anova.total = {"Total", count - 1, total, 1};
    anova.error = sourceOf("Error", count - fit.rank(), unexplained, total);
    for (const std::size_t term : all) {
        progress.throwIfStopped();
        testAgainst(anova.error, anova.terms.emplace_back(adjustedSource(design, model, term)));
    }
    splitError(design, anova);
}

}  // namespace analysis
}  // namespace swarf
