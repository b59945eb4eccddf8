#include "core/solvers/scheduler.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "core/base/text.h"
#include "core/job/plan_assembly.h"
#include "core/solvers/diagnosis.h"
#include "core/solvers/exact.h"
#include "core/solvers/single_setting.h"
#include "core/solvers/swarm_solvers.h"

namespace swarf::solvers {
namespace {

/// Pinned holes do not count.
std::size_t mostSettingsOnOneDrill(const Problem& problem, const Steps& steps) {
    std::set<std::pair<double, double>> settings;
    std::size_t most = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (steps[i].new_drill) settings.clear();
        if (!problem.pins[i].cut) settings.emplace(steps[i].cut.rpm, steps[i].cut.feed_mm_min);
        most = std::max(most, settings.size());
    }
    return most;
}

void checkSolverApplies(const Problem& problem, const std::string& solver) {
    const Job& job = problem.job;
    if (std::ranges::find(solverNames(), solver) == solverNames().end()) {
        reject("there is no solver {}; choose one of {}", inQuotes(solver), join(solverNames()));
    }
    if (solver == "exact" && problem.process.wearCount() > 1) {
        reject("{}: the solver \"exact\" takes one wear type, and this job has {}; use \"auto\"{}", job.file_name,
               join(problem.process.traits().wear_names),
               problem.process.traits().covered ? R"(, or learn Ra from one type with "ra": {"wear": ["VB"]})" : "");
    }
    if (job.settings_per_drill && (solver == "exact" || solver == "pso-plain")) {
        reject("{}: the solver \"{}\" cannot cap the settings per drill; use \"auto\"", job.file_name, solver);
    }
    if (solver == "pso-plain" && problem.size() > kMaxPlainSwarmHoles) {
        reject("{}: the solver \"pso-plain\" takes up to {} holes; use \"auto\"", job.file_name, kMaxPlainSwarmHoles);
    }
}

bool meetsLimits(const Problem& problem, const Steps& steps) {
    Wear wear = problem.initial_wear;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const Drilled drilled = problem.drill(steps[i].new_drill ? Wear{} : wear, steps[i].cut, problem.depths_mm[i]);
        if (!drilled.usage.allowed()) return false;
        wear = drilled.wear;
    }
    return true;
}

/// Runs the solvers that were asked for, and keeps the best plan of any.
class Search {
public:
    /// `iterations` counts on from one search to the next.
    Search(const Problem& problem, const ScheduleOptions& options, Progress progress, int& iterations)
        : problem_(problem),
          options_(options),
          progress_(std::move(progress)),
          cap_(problem.job.settings_per_drill),
          iterations_(iterations) {}

    const Steps& run() {
        progress_.report(0, "Finding the best single setting");
        single_ = bestSingleSetting(problem_);
        if (single_) offer(stepsAtOneSetting(problem_, single_->cut), "single setting");
        if (!single_ && !canStart(problem_)) explainNoPlan(problem_);
        try {
            runSolvers();
        } catch (const Cancelled&) {
            if (!best_) throw;
            stopped_ = true;
        }
        if (!best_) explainNoPlan(problem_);
        return best_->steps;
    }

    /// Adds what the search knows to the plan of its steps. `held` is its problem, or that with the default limits.
    Plan describe(const Problem& held, Plan plan) const {
        const std::optional<Steps> steady = single_ ? stepsAtOneSetting(problem_, single_->cut) : std::nullopt;
        plan.single_setting = !steady || meetsLimits(held, *steady) ? single_ : bestSingleSetting(held);
        plan.solver = options_.solver;
        plan.found_by = best_.value().found_by;
        plan.seed = options_.seed;
        plan.stopped = stopped_;
        if (stopped_) {
            plan.notes.emplace_back(
                "The search was stopped early: every hole meets its limits, but a faster plan may exist.");
        } else if (cap_ && best_uncapped_) {
            plan.settings_cost_s = plan.times.totalS() - problem_.times(best_uncapped_->steps).totalS();
        } else if (best_possible_s_ && !dwells()) {
            plan.gap = std::max(0.0, best_.value().objective_s / *best_possible_s_ - 1);
        }
        if (!plan.single_setting) plan.notes.emplace_back("No single speed and feed meets the limits in every hole.");
        return plan;
    }

private:
    struct Candidate {
        Steps steps;
        double objective_s;
        std::string found_by;
    };

    /// A change of speed then has a price, which the bound from the induction leaves out.
    bool dwells() const { return problem_.idle.new_speed_s > 0; }

    void runSolvers() {
        const std::string& solver = options_.solver;
        const bool more_follows = cap_ || dwells();
        const double swarm_end = solver == "exact" ? 0.1 : more_follows ? 0.4 : 0.6;
        const double induction_end = more_follows ? 0.6 : 1, dwells_end = !dwells() ? induction_end : cap_ ? 0.8 : 1;
        progress_.throwIfStopped();
        if (solver == "pso-plain") {
            offer(planByPlainSwarm(problem_, swarmRun(0.1, swarm_end)), solver);
        } else if (solver != "exact") {
            // Under a cap this run only shows what the cap costs, so its iterations are not told.
            SwarmRun run = swarmRun(0.1, swarm_end);
            if (cap_) run.listener = [](const ScheduleIteration&) {};
            offer(planByLifeSwarm(problem_, std::nullopt, run), "pso-sapm");
        }
        progress_.throwIfStopped();
        if (problem_.process.wearCount() == 1) {
            planExactly(progress_.part(swarm_end, induction_end));
        } else if (solver == "auto") {
            polish(progress_.part(swarm_end, induction_end));
        }
        if (dwells()) saveDwells(induction_end, dwells_end);
        if (cap_) {
            offer(planByLifeSwarm(problem_, cap_, swarmRun(dwells_end, 1)), "pso-sapm");
            progress_.throwIfStopped();
        }
    }

    /// Offers plans that seldom change speed: with a few settings for each drill, and with one speed and any feeds.
    void saveDwells(double from, double to) {
        constexpr std::array<std::size_t, 3> kFewSettings{2, 3, 5};
        const std::string& solver = options_.solver;
        const double part = (to - from) / (kFewSettings.size() + 1);
        for (const std::size_t settings : kFewSettings) {
            SwarmRun run = swarmRun(from, from + part);
            run.listener = [](const ScheduleIteration&) {};
            from += part;
            if (solver != "auto" && solver != "pso-sapm") continue;
            offer(planByLifeSwarm(problem_, settings, run), "pso-sapm");
            progress_.throwIfStopped();
        }
        if (!single_ || !best_uncapped_ || (solver != "auto" && solver != "exact")) return;
        Job at_one_speed = problem_.job;
        at_one_speed.rpm = {single_->cut.rpm, single_->cut.rpm};
        Problem steady = problem_;
        steady.space = SettingSpace(at_one_speed, problem_.process.traits().covered);
        const bool one_type = problem_.process.wearCount() == 1;
        Wear alike;
        alike.fill(1);
        const WearPath path = one_type ? WearPath() : WearPath(problem_, best_uncapped_->steps, alike);
        offer(planByInduction(steady, path, progress_.part(from, to)).steps, one_type ? "exact" : "polish");
    }

    /// A swarm that was asked for by name keeps its own plan, and learns only how far that is from the best.
    void planExactly(const Progress& progress) {
        InductionResult result = planByInduction(problem_, WearPath(), progress);
        // A grid that its own plan beats by far has missed a narrow window of settings, and proves nothing.
        constexpr double kMostGridError = 0.02;
        const double reached_s = result.steps ? problem_.objectiveS(*result.steps) : 0;
        if (result.best_objective_s < (1 + kMostGridError) * reached_s) {
            best_possible_s_ = std::min(result.best_objective_s, reached_s);
        }
        if (options_.solver == "auto" || options_.solver == "exact") offer(std::move(result.steps), "exact");
    }

    /// With several wear types, plans again by induction along the path that the best plan's wear takes. What measure
    /// of progress along it serves best depends on which types bind, so the limited ones are tried alone and together.
    void polish(const Progress& progress) {
        constexpr std::size_t kMostMeasures = 3;
        std::vector<Wear> measures(1);
        measures[0].fill(1);
        for (const Constraint& limit : problem_.constraints.all()) {
            if (limit.kind == Binding::WearLimit && measures.size() < kMostMeasures)
                measures.emplace_back()[limit.wear_type] = 1;
        }
        const double count = measures.size();
        for (std::size_t i = 0; i < measures.size(); ++i) {
            const WearPath path = best_uncapped_ ? WearPath(problem_, best_uncapped_->steps, measures[i]) : WearPath();
            offer(planByInduction(problem_, path, progress.part(i / count, (i + 1) / count)).steps, "polish");
        }
    }

    SwarmRun swarmRun(double from, double to) {
        const auto listener = [this](ScheduleIteration iteration) {
            iteration.number = ++iterations_;
            if (options_.listener) options_.listener(iteration);
        };
        return {options_.seed, single_, listener, progress_.part(from, to)};
    }

    void offer(std::optional<Steps> steps, const std::string& found_by) {
        if (!steps) return;
        const double objective_s = problem_.objectiveS(*steps);
        const Candidate candidate{*std::move(steps), objective_s, found_by};
        // A solver must gain something before its plan takes the place of a simpler one.
        const auto beats = [&](const std::optional<Candidate>& held) {
            return !held || objective_s < held->objective_s * (1 - 1e-9);
        };
        if (beats(best_uncapped_)) best_uncapped_ = candidate;
        if (beats(best_) && (!cap_ || mostSettingsOnOneDrill(problem_, candidate.steps) <= *cap_)) best_ = candidate;
    }

    const Problem& problem_;
    const ScheduleOptions& options_;
    Progress progress_;
    std::optional<std::size_t> cap_;  // on the settings per drill
    std::optional<SingleSetting> single_;
    std::optional<Candidate> best_, best_uncapped_;
    std::optional<double> best_possible_s_;
    bool stopped_ = false;
    int& iterations_;
};

/// A search without the default limits on wear comes first. It tells whether they bind, and where they do not, they
/// leave no trace on the plan: any limit moves the solvers' grids and penalties a little.
Plan planWithin(const Problem& problem, const ProcessEvidence& evidence, const ScheduleOptions& options,
                const Progress& progress) {
    const bool defaults = problem.constraints.hasDefaults();
    int iterations = 0;
    if (defaults) {
        Problem unheld = problem;
        unheld.constraints.dropDefaults();
        Search search(unheld, options, progress.part(0, 0.5), iterations);
        if (const Steps& steps = search.run(); meetsLimits(problem, steps)) {
            return search.describe(problem, assemblePlan(problem, steps, evidence));
        }
    }
    Search search(problem, options, progress.part(defaults ? 0.5 : 0, 1), iterations);
    const Steps& steps = search.run();
    return search.describe(problem, assemblePlan(problem, steps, evidence, defaults));
}

}  // namespace
}  // namespace swarf::solvers

namespace swarf {

const std::vector<std::string>& solverNames() {
    static const std::vector<std::string> kNames{"auto", "pso-sapm", "pso-plain", "exact"};
    return kNames;
}

Plan schedule(const Job& job, const ScheduleOptions& options, const Progress& progress) {
    checkJob(job);
    return schedule(job, buildJobProcess(job, progress.part(0, 0.3)), options, progress.part(0.3, 1));
}

Plan schedule(const Job& job, const BuiltProcess& built, const ScheduleOptions& options, const Progress& progress) {
    checkJob(job);
    const Problem problem(job, *built.process, progress.silent());
    solvers::checkSolverApplies(problem, options.solver);
    Plan plan = solvers::planWithin(problem, built.evidence, options, progress);
    progress.report(1, "Planned");
    return plan;
}

}  // namespace swarf
