#include <algorithm>
#include <limits>
#include <memory>
#include <set>
#include <utility>

#include "core/base/text.h"
#include "core/models/cross_validation.h"
#include "core/models/judgement.h"
#include "core/models/model_parts.h"
#include "core/models/training_rows.h"
#include "core/models/usable_rows.h"

namespace swarf {
namespace {

constexpr std::size_t kFewGroups = 8;

void validateInto(TrainedModel::Parts& parts, const models::FitTask& task, const std::string& group_name,
                  const Progress& progress) {
    const std::vector<models::Fold> folds = task.folds();
    const models::FitTask::Validated validated = task.validate(folds, progress);
    models::Judgement judgement = models::judge(task.data(), folds, validated.held_out, group_name);
    if (judgement.validation.groups < kFewGroups) {
        parts.notes.push_back(
            fmt::format("Only {} could be held out, so the error figures are rough.",
                        counted(judgement.validation.groups, group_name.empty() ? "setting" : "group")));
    }
    parts.regressor = validated.model;
    parts.calibration = std::move(judgement.calibration);
    parts.validation = std::move(judgement.validation);
}

void noteDiscountedRows(TrainedModel::Parts& parts) {
    const models::Indices listed = parts.regressor->discountedRows();
    const std::set<std::size_t> rows(listed.begin(), listed.end());
    if (rows.empty()) return;
    parts.notes.push_back(fmt::format(
        "The Gaussian process gives little weight to {}, which the other rows contradict. If that reading is real, "
        "add trials near it.",
        models::describeRows({rows.begin(), rows.end()})));
}

/// Errors are thrown without the table's name.
TrainedModel trainOnSelection(const models::Selection& selection, const FitRequest& request, const Progress& progress) {
    auto parts = std::make_shared<TrainedModel::Parts>(
        TrainedModel::Parts{request, selection.target, selection.inputs, selection.training, selection.notes});
    const TrainingRows& training = parts->training;
    parts->encoding = models::InputEncoding::of(parts->inputs, training.points, selection.used_inputs);
    const models::FitTask task({parts->encoding.encoded(training.points), training.measured, selection.groups,
                                parts->encoding.variables(parts->inputs), parts->target, training.rows},
                               {request.kind, request.settings, request.seed});
    if (request.validate) {
        validateInto(*parts, task, selection.group_name, progress);
    } else {
        progress.report(0, "Fitting");
        parts->regressor = task.fit(task.data(), progress);
        const auto spare_rows =
            static_cast<double>(training.rows.size()) - static_cast<double>(task.data().x.columns() + 1);
        parts->calibration.freedom = std::max(1.0, spare_rows);
        parts->notes.emplace_back("Its intervals were not checked on held-out rows, and may be too narrow.");
    }
    noteDiscountedRows(*parts);
    parts->region = {parts->inputs, training.points};
    return TrainedModel(std::move(parts));
}

}  // namespace

TrainedModel trainModel(const Table& table, const FitRequest& request, const Progress& progress) {
    checkedSettings(modelKind(request.kind), request.settings);  // first, since a slip here is not the table's
    const models::Selection selection = models::selectRows(table, request);
    try {
        return trainOnSelection(selection, request, progress);
    } catch (const InputError& error) {
        reject("{}: {}", table.name, messageOf(error));
    }
}

std::vector<KindComparison> compareKinds(const Table& table, const FitRequest& request, const Progress& progress) {
    FitRequest each = request;
    each.settings.clear();
    each.validate = true;
    const models::Selection selection = models::selectRows(table, each);
    const std::span<const ModelKind> kinds = modelKinds();
    std::vector<KindComparison> all;
    for (const ModelKind& kind : kinds) {
        each.kind = kind.id;
        const double done = static_cast<double>(all.size()), count = static_cast<double>(kinds.size());
        KindComparison& entry = all.emplace_back(KindComparison{kind.id});
        try {
            entry.model = trainOnSelection(selection, each, progress.part(done / count, (done + 1) / count));
        } catch (const InputError& error) {
            entry.refusal = messageOf(error);
        }
    }
    std::ranges::stable_sort(all, {}, [](const KindComparison& entry) {
        return entry.model ? entry.model->validation()->scores.rmse : std::numeric_limits<double>::infinity();
    });
    if (!all.front().model) reject("{}: {}", table.name, all.front().refusal);
    return all;
}

}  // namespace swarf
