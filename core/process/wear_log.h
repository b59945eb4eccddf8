#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/message.h"
#include "core/data/table.h"
#include "core/process/process.h"

namespace swarf {

/// What the user has said about a log that does not speak for itself. Each is a key of the job's "process".
struct WearLogAnswers {
    /// By the key of a LogQuantity: the column that holds it, or "" to do without. The rest are found by name.
    std::map<std::string, std::string, std::less<>> columns;
    std::vector<std::string> wear_columns;  // found by name if empty
    /// By the key of a LogQuantity, or "wear": the unit of columns that state none.
    std::map<std::string, std::string, std::less<>> units;
    std::optional<double> depth_mm;  // of every hole, where no column gives it
    std::string new_drill_at;        // one of kNewDrillRules, where no column names the drill
    std::string hole_numbers;        // one of kHoleNumberings; seen from the numbers if empty

    bool operator==(const WearLogAnswers&) const = default;
};

/// The first is the default.
inline constexpr std::array<std::string_view, 2> kNewDrillRules{"setting-or-reset", "reset"};
inline constexpr std::array<std::string_view, 2> kHoleNumberings{"per-drill", "running"};

/// One thing that a column of a log may hold, wear apart.
struct LogQuantity {
    std::string key, label;
    std::vector<std::string> units;  // those offered; none for a name or a count
    bool required = false;
};

const std::vector<LogQuantity>& logQuantities();

/// Something that a log leaves open.
struct WearLogQuestion {
    std::string key;  // under "process": "units.feed", "depth_mm", "columns.hole"
    std::string text;
    std::vector<std::string> choices;  // empty for a number
    std::string suggestion;            // may be empty
    std::string answer;                // as given so far
    bool required = true;              // otherwise the suggestion holds until it is changed

    bool open() const { return required && answer.empty(); }
};

/// Sets the answer to the question with this key; an empty one withdraws it. Throws InputError.
void answerQuestion(WearLogAnswers& answers, std::string_view key, std::string_view answer);

/// What the job knows, which a log may lean on. Zero where it is not known.
struct WearLogContext {
    double diameter_mm = 0;              // turns cutting speeds into spindle speeds
    double usual_depth_mm = 0;           // suggested for a log without depths
    std::vector<Response> further = {};  // the responses to read besides thrust, torque and Ra
};

/// Every question that this table raises, answered or not. Some arise only once others are answered.
std::vector<WearLogQuestion> wearLogQuestions(const Table& table, const WearLogAnswers& answers,
                                              const WearLogContext& context);

/// The column that each quantity is read from, by its key; "" where there is none. Throws InputError.
std::map<std::string, std::string, std::less<>> wearLogColumns(const Table& table, const WearLogAnswers& answers);

/// Whether it has columns of wear and of hole numbers.
bool looksLikeWearLog(const Table& table);

/// In mm and the responses' own units, with kMissing for an empty cell.
struct WearReading {
    std::size_t row = 0;  // of the table
    double hole = 0;      // holes made so far by this drill
    double step_mm = 0;   // drilled since the reading before, at `cut`
    Cut cut;
    Wear wear_mm{};
    ResponseValues outputs{};  // above each response's origin
};

struct LoggedDrill {
    std::string name;
    std::vector<WearReading> readings;  // in order of use
};

/// An output with fewer readings is left out.
inline constexpr std::size_t kFewestOutputReadings = 4;

/// Models are fitted to logarithms. A response that reaches zero, or lies in a narrow band as a bore does, is
/// therefore measured from an origin some way below its readings.
struct LoggedResponse : Response {
    double origin = 0;
};

struct WearLog {
    std::string name, credit;
    bool simulated = false;
    std::vector<std::string> wear_names;
    std::map<std::size_t, LoggedResponse> responses;  // by slot; those with readings enough
    std::vector<LoggedDrill> drills;
    std::vector<Message> notes;  // what was assumed or left out

    std::size_t readingCount() const;
};

/// Throws InputError for a table that is no wear log, or with each open question, its key and a suggested answer.
WearLog readWearLog(const Table& table, const WearLogAnswers& answers, const WearLogContext& context);

}  // namespace swarf
