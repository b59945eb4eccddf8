#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/table.h"

namespace swarf {

/// What a column measures, as far as its name, its unit and its neighbours tell.
enum class Quantity {
    Unknown,
    Run,    // the number or name of a trial
    Drill,  // which drill or tool
    Hole,   // a hole's number, or the count of holes made
    X,
    Y,
    Depth,  // of a hole or of a cut
    Diameter,
    Time,
    SpindleSpeed,
    CuttingSpeed,
    FeedRate,  // per minute
    FeedPerRev,
    FeedPerTooth,
    Wear,
    Thrust,
    Force,  // any but thrust
    Torque,
    Power,
    Ra,
    Roughness,  // any measure but Ra
};

/// In shop words, such as "feed per revolution".
std::string_view quantityName(Quantity quantity);

/// The units that it is usually measured in. None for a quantity whose unit no plan needs.
std::vector<std::string> usualUnits(Quantity quantity);

/// One for each column. A feed or a speed with no unit is classed by the unit that would be suggested for it.
std::vector<Quantity> quantitiesOf(const Table& table);
std::vector<std::size_t> columnsOf(const Table& table, Quantity quantity);
/// The first of columnsOf.
std::optional<std::size_t> columnOf(const Table& table, Quantity quantity);

/// A column whose unit the file does not give, and would change a plan.
struct UnitQuestion {
    std::size_t column = 0;
    std::string suggestion;            // from the size of its numbers and the units of the other columns
    std::vector<std::string> choices;  // the usual ones, the suggestion among them
};

std::vector<UnitQuestion> unitQuestions(const Table& table);
/// `"Feedrate" has no unit; it looks like mm/rev: if so, add --unit "Feedrate=mm/rev"`.
Message unitQuestionText(const Table& table, const UnitQuestion& question);
/// Answers every question with its suggestion, and says so in the table's notes.
void acceptSuggestedUnits(Table& table);

/// The numbers of a column in `unit`, missing cells as kMissing. Never guesses: throws InputError for text among them,
/// for a unit of another kind, and for no unit, with the suggestion.
std::vector<double> numbersIn(const Table& table, std::size_t column, std::string_view unit);

/// Marks settings as inputs, results as responses, and a run or drill that fills several rows as the group.
void guessRoles(Table& table);

}  // namespace swarf
