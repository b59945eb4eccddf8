#pragma once

#include <QString>
#include <QStringList>
#include <string>
#include <vector>

namespace swarf::ui {

// The core writes its notes and errors once, for the command line and in metric. These suit them to the window.

/// With a capital and a full stop.
QString asSentence(QString note);
/// Each flag and job-file key gives way to the field that does its work, or is dropped if it is only an aside.
QString withoutFlags(QString message);
/// Each quantity in one of the core's units, or of `other_units`, turned to metric or inch. What is in quotes stays.
QString inShownUnits(const QString& message, const std::vector<std::string>& other_units = {});
/// All three, for notes on a process, a plan or a model of forces.
QStringList shownNotes(const std::vector<std::string>& notes);

}  // namespace swarf::ui
