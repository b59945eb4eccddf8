#include "core/signal/channel_names.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "core/base/message.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/signal/statistics.h"

namespace swarf::signal {
namespace {

/// Words are in lower case and divided by '|'. Names are compared without blanks and punctuation.
struct NameRule {
    std::string_view whole_words, parts;
};

constexpr NameRule kTimeNames = {"t|xvalue|sec|secs|seconds|tid|čas|tijd|aika",
                                 "time|zeit|temps|tiempo|tempo|czas|время|Время|时间|時間|시간"};

constexpr std::pair<ChannelRole, NameRule> kRoleNames[] = {
    {ChannelRole::Torque,
     {"mz|md|mc|mt|tz|tq", "torque|drehmoment|momentz|couple|coppia|torsion|扭矩|转矩|トルク|омент"}},
    {ChannelRole::Thrust, {"", "thrust|axial|vorschubkraft|poussée|empuje|spinta|轴向|推力|スラスト|севая"}},
    {ChannelRole::Thrust, {"fz|z", "forcez|zforce|kraftz"}},
    {ChannelRole::ForceX, {"fx|x", "forcex|xforce|kraftx"}},
    {ChannelRole::ForceY, {"fy|y", "forcey|yforce|krafty"}},
};
constexpr NameRule kTorqueLikeNames = {"m|t", "moment"};
constexpr NameRule kForceLikeNames = {"f|ff|fa", "force|kraft|load|fuerza|forza|力"};
constexpr NameRule kCurrentNames = {"current|amps", "strom|courant|corriente|corrente|电流|電流"};
constexpr NameRule kPowerNames = {"power|watts", "leistung|puissance|potencia|potenza|功率"};

/// No converter reads more, so larger "volts" have been scaled and only the label was left.
constexpr float kGreatestVolts = 12;

bool follows(std::string_view name, const NameRule& rule) {
    std::string spaced = toLower(name);
    std::ranges::replace_if(
        spaced, [](unsigned char letter) { return letter < 0x80 && (letter < 'a' || letter > 'z'); }, ' ');
    const std::vector<std::string> words = split(spaced, ' ');
    const std::string packed = join(words, "");
    const auto is_word = [&](const std::string& word) {
        // One letter names a channel only on its own: "Acceleration z" is no force.
        return !word.empty() && (packed == word || (word.size() > 1 && std::ranges::count(words, word) > 0));
    };
    const auto is_part = [&](const std::string& part) { return packed.find(part) != std::string::npos; };
    return std::ranges::any_of(split(rule.whole_words, '|'), is_word) ||
           std::ranges::any_of(split(rule.parts, '|'), is_part);
}

std::string_view siUnitOf(ChannelRole role) { return role == ChannelRole::Torque ? "N·m" : "N"; }

/// Such a unit leaves it to the name to say what is measured.
bool hasOpenUnit(const SignalChannel& channel) { return channel.unit.empty() || isElectricalUnit(channel.unit); }

bool isPower(const SignalChannel& channel) {
    return hasOpenUnit(channel) ? follows(channel.name, kPowerNames) : dimensionOf(channel.unit) == Dimension::Power;
}

bool isCurrent(const SignalChannel& channel) {
    return !isPower(channel) &&
           (hasOpenUnit(channel) ? follows(channel.name, kCurrentNames) : isDriveUnit(channel.unit));
}

bool mayMeasure(const SignalChannel& channel, ChannelRole role) {
    if (isCurrent(channel) || isPower(channel)) return false;
    return hasOpenUnit(channel) || unitFactor(channel.unit, siUnitOf(role));
}

void scaleChannel(Recording& recording, const ChannelScale& scale) {
    SignalChannel& channel = recording.channels[recording.channelIndex(scale.channel)];
    for (float& value : channel.values) {
        const double scaled = value * scale.factor;
        if (!(std::abs(scaled) <= kGreatestReading) || scale.factor == 0) {
            reject("{}: {} is no usable scale for {}; give the amplifier's setting, such as 200 N",
                   printable(recording.name), scale.factor, inQuotes(channel.name));
        }
        value = static_cast<float>(scaled);
    }
    if (!scale.unit.empty()) channel.unit = printable(canonicalUnit(scale.unit).value_or(scale.unit));
}

/// Gives a role that is still open to the liveliest free channel that suits it, and returns that channel.
template <class Suits>
const SignalChannel* giveRole(Recording& recording, ChannelRole role, Suits suits) {
    if (recording.findChannel(role)) return nullptr;
    std::vector<SignalChannel*> suited;
    for (SignalChannel& channel : recording.channels) {
        if (channel.role == ChannelRole::Other && suits(channel)) suited.push_back(&channel);
    }
    if (suited.empty()) return nullptr;
    SignalChannel* best = std::ranges::max(suited, {}, [](const SignalChannel* channel) {
        return figuresOf(channel->values, {0, channel->values.size()}, {}).deviation;
    });
    best->role = role;
    return best;
}

template <class Suits>
const SignalChannel* fillRole(Recording& recording, ChannelRole role, Suits suits) {
    return giveRole(recording, role,
                    [&](const SignalChannel& channel) { return mayMeasure(channel, role) && suits(channel); });
}

/// A motor's current shows where the cuts are, so it stands in for a load that was not measured, in its own unit.
void fillRolesWithCurrents(Recording& recording) {
    for (const auto& rule : kRoleNames) {
        giveRole(recording, rule.first, [&](const SignalChannel& channel) {
            return isCurrent(channel) && follows(channel.name, rule.second);
        });
    }
}

void guessOpenRoles(Recording& recording) {
    fillRole(recording, ChannelRole::Torque, [](const SignalChannel& channel) {
        return !follows(channel.name, {"mx|my|tx|ty", "momentx|momenty"}) &&
               (dimensionOf(channel.unit) == Dimension::Torque || follows(channel.name, kTorqueLikeNames));
    });
    const SignalChannel* thrust = fillRole(recording, ChannelRole::Thrust, [](const SignalChannel& channel) {
        return dimensionOf(channel.unit) == Dimension::Force || follows(channel.name, kForceLikeNames);
    });
    fillRolesWithCurrents(recording);
    // Beside a drive's readings, a column without a unit is a step or a status sooner than a force.
    const bool from_drive = std::ranges::any_of(recording.channels, [](const SignalChannel& channel) {
        return channel.role != ChannelRole::Other && isCurrent(channel);
    });
    if (!thrust && !from_drive && !recording.findChannel(ChannelRole::ForceX) &&
        !recording.findChannel(ChannelRole::ForceY)) {
        thrust = fillRole(recording, ChannelRole::Thrust, [](const SignalChannel&) { return true; });
    }
    if (thrust) {
        recording.notes.push_back(message("{} is taken for the thrust; if it is not, choose the channel{}",
                                          inQuotes(thrust->name), OptionName("--thrust").asAside()));
    }
}

void settleUnits(Recording& recording) {
    std::vector<std::string> assumed, unscaled;
    bool mislabelled = false;
    for (SignalChannel& channel : recording.channels) {
        const std::string_view si_unit = siUnitOf(channel.role);
        channel.si_factor = unitFactor(channel.unit, si_unit);
        if (channel.si_factor || channel.role == ChannelRole::Other) continue;
        const bool scaled_volts =
            isElectricalUnit(channel.unit) && toLower(channel.unit).starts_with('v') &&
            std::ranges::any_of(channel.values, [](float v) { return std::abs(v) > kGreatestVolts; });
        if (isCurrent(channel) || isPower(channel)) {
            unscaled.push_back(
                fmt::format("{} is a {}", inQuotes(channel.name), isPower(channel) ? "power" : "current"));
        } else if (channel.unit.empty() || scaled_volts) {
            channel.si_factor = 1;
            assumed.push_back(fmt::format("{} as {}", inQuotes(channel.name), si_unit));
            mislabelled = mislabelled || scaled_volts;
        } else {
            unscaled.push_back(fmt::format("{} is in {}", inQuotes(channel.name), channel.unit));
        }
    }
    if (!assumed.empty()) {
        recording.notes.push_back(message(
            "{}, so Swarf reads {}; if that is wrong, give the scale{}",
            mislabelled ? "the values are too large for the volts that the file names" : "the file gives no unit",
            join(assumed), OptionName("--scale").asAside()));
    }
    if (!unscaled.empty()) {
        recording.notes.push_back(message("{}; for forces, give the amplifier's scale{}", join(unscaled),
                                          Wording{" (such as --scale \"Fz=200 N\")", ""}));
    }
}

}  // namespace

bool isTimeName(std::string_view name) { return follows(name, kTimeNames); }

bool isElectricalUnit(std::string_view unit) {
    return std::ranges::count(split("v|volt|volts|mv|mv/v|pc|ma|counts", '|'), toLower(unit)) > 0;
}

bool isDriveUnit(std::string_view unit) {
    return dimensionOf(unit) == Dimension::Power ||
           std::ranges::count(split("a|ka|arms|a rms|amp|amps|ampere|amperes", '|'), toLower(unit)) > 0;
}

void identifyChannels(Recording& recording, const RecordingOptions& options) {
    for (const ChannelScale& scale : options.scales) scaleChannel(recording, scale);
    for (const auto& [role, name] : options.channels) recording.channels[recording.channelIndex(name)].role = role;
    for (const auto& rule : kRoleNames) {
        fillRole(recording, rule.first,
                 [&](const SignalChannel& channel) { return follows(channel.name, rule.second); });
    }
    guessOpenRoles(recording);
    settleUnits(recording);
}

}  // namespace swarf::signal
