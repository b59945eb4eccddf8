#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/models/folds.h"
#include "core/models/model_kinds.h"
#include "core/models/scaling.h"

namespace swarf::models {

/// The inputs that are multiplied: none for the constant, one for a slope, two for a square or an interaction.
using Term = Indices;

/// A sum of terms of the standardised inputs. Its spread is the textbook one, σ·√(1 + tᵀ(XᵀX)⁻¹t).
class Polynomial final : public Regressor {
public:
    struct Fitted {
        std::size_t degree = 0;
        ColumnScaling scaling;
        std::vector<Term> terms;
        std::vector<double> coefficients;
        Matrix inverse_gram;
        double sigma = 0;
        bool shrunk = false;
    };

    explicit Polynomial(Fitted fitted) : fitted_(std::move(fitted)) {}
    static std::shared_ptr<const Polynomial> load(const JsonView& state, std::size_t width);

    std::string_view kind() const override;
    std::string label() const override { return Regressor::label() + (fitted_.shrunk ? " with shrunk terms" : ""); }
    double value(std::span<const double> point) const override;
    std::vector<RegressorEstimate> estimate(const Matrix& points) const override;
    std::vector<ModelParameter> parameters(std::span<const ModelVariable> inputs) const override;
    std::string formula(std::span<const ModelVariable> inputs) const override;
    Json state() const override;

    struct PlainTerm {
        Term term;
        double coefficient = 0;
    };
    /// The same polynomial in the inputs as measured, the constant first.
    std::vector<PlainTerm> plainTerms() const;

private:
    Fitted fitted_;
};

/// The value of each term, a row for each point.
Matrix termValues(const std::vector<Term>& terms, const Matrix& scaled_points);

/// Throws InputError if there are too few settings to fit every term and still judge the fit.
void checkRowsForTerms(const Dataset& data, std::size_t degree, std::string_view model_name);
/// The model of the result is a Polynomial.
KindFit fitPolynomial(const Dataset& data, std::size_t degree, const FitContext& context);

}  // namespace swarf::models
