#pragma once

#include <QWidget>
#include <optional>

#include "core/signal/reader.h"

namespace swarf::ui {

/// Asks for the sampling rate, and for the role and the scale of each channel of `recording`, which is null if the
/// file could not be read. Nothing if the user cancels.
std::optional<RecordingOptions> askReadingOptions(QWidget* parent, const RecordingOptions& options,
                                                  const Recording* recording);

}  // namespace swarf::ui
