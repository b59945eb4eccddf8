#pragma once

#include <filesystem>
#include <string>

#include "core/base/json.h"
#include "core/signal/cuts.h"
#include "core/signal/reader.h"

namespace swarf::ui {

/// All that the user has said about one recording or folder. The project keeps this, though not the recording.
struct SignalChoices {
    std::filesystem::path path;
    RecordingOptions options = {};
    SignalSettings settings = {};
    std::string speeds = {}, feeds = {}, feed_unit = "mm/rev";  // as typed: one value, or one for each cut
};

/// A file's name and size. Its marks follow it to another folder, and are not laid on a new recording of that name.
std::string recordingKey(const std::filesystem::path& path);

/// Without the path.
Json signalChoicesJson(const SignalChoices& choices);
SignalChoices signalChoicesFrom(const JsonView& json, const std::filesystem::path& path);

}  // namespace swarf::ui
