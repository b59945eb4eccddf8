#pragma once

#include <QString>
#include <QStringList>
#include <string_view>
#include <vector>

#include "core/base/message.h"

namespace swarf::ui {

/// A message as the window words it: in the units that are shown, and with fields for options.
/// `open_file` is the one that the page is about, which needs no naming.
QString shownText(const Message& said, std::string_view open_file = {});
/// The same, with a capital and a full stop.
QString shownSentence(const Message& said, std::string_view open_file = {});
QStringList shownNotes(const std::vector<Message>& notes);

}  // namespace swarf::ui
