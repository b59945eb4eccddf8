#pragma once

#include "core/signal/reader.h"
#include "core/signal/rows.h"

namespace swarf::signal {

/// Sets the start and the rate of `recording`, and puts `rows` on even steps where segments or the user call for it.
/// Throws InputError, with the line, for uneven steps, and for a file that does not tell its rate.
void settleTimeBase(Recording& recording, FileRows& rows, const FileLayout& layout, const RecordingOptions& options);

}  // namespace swarf::signal
