#pragma once

#include <libsvm/svm.h>

#include <array>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/models/kinds/svr_kernel.h"

namespace swarf::test {

/// libsvm's ε-SVR, as an independent check and as the peer in benchmarks.
class LibsvmPeer {
public:
    LibsvmPeer(const Matrix& x, std::vector<double> y, const models::SvrKernel& kernel, double c, double epsilon,
               double tolerance)
        : y_(std::move(y)) {
        for (std::size_t i = 0; i < x.rows(); ++i) rows_.push_back(nodesOf(x.row(i)));
        for (std::vector<svm_node>& row : rows_) starts_.push_back(row.data());
        constexpr std::array<int, 4> kTypes{RBF, POLY, SIGMOID, LINEAR};
        const svm_problem problem{static_cast<int>(y_.size()), y_.data(), starts_.data()};
        const svm_parameter settings{.svm_type = EPSILON_SVR,
                                     .kernel_type = kTypes[static_cast<std::size_t>(kernel.form)],
                                     .degree = static_cast<int>(kernel.degree),
                                     .gamma = kernel.gamma,
                                     .coef0 = kernel.coef0,
                                     .cache_size = 200,  // MB: enough for every row of the benchmark
                                     .eps = tolerance,
                                     .C = c,
                                     .p = epsilon,
                                     .shrinking = 1};
        svm_set_print_string_function([](const char* /*text*/) {});
        model_.reset(svm_train(&problem, &settings));
    }

    double value(std::span<const double> point) const { return svm_predict(model_.get(), nodesOf(point).data()); }

private:
    static std::vector<svm_node> nodesOf(std::span<const double> point) {
        std::vector<svm_node> nodes;
        for (const double value : point) nodes.push_back({static_cast<int>(nodes.size()) + 1, value});
        nodes.push_back({-1, 0});
        return nodes;
    }

    struct Release {
        void operator()(svm_model* model) const { svm_free_and_destroy_model(&model); }
    };

    std::vector<double> y_;
    std::vector<std::vector<svm_node>> rows_;
    std::vector<svm_node*> starts_;
    std::unique_ptr<svm_model, Release> model_;
};

}  // namespace swarf::test
