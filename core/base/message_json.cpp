#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

#include "core/base/json.h"
#include "core/base/message.h"

namespace swarf {
namespace {

std::string partsKey(std::string_view key) { return std::string(key) + "_parts"; }

struct PartSaver {
    Json operator()(const std::string& text) const { return text; }
    Json operator()(const Amount& amount) const {
        return {{"value", amount.value},
                {"unit", amount.unit},
                {"digits", amount.digits},
                {"shows_unit", amount.shows_unit}};
    }
    Json operator()(const Place& place) const {
        return {{"file", place.file}, {"line", place.line}, {"key", place.key}};
    }
    Json operator()(const OptionName& option) const { return {{"option", option.name}, {"aside", option.aside}}; }
    Json operator()(const Wording& wording) const {
        return {{"command_line", wording.command_line}, {"window", wording.window}};
    }
};

Message partFromJson(const JsonView& json) {
    if (json.isText()) return json.text();
    if (json.find("unit")) {
        Amount amount(json.numberOr("value", NAN), json["unit"].text(),
                      static_cast<int>(json["digits"].integer(1, 17)));
        amount.shows_unit = json["shows_unit"].flag();
        return amount;
    }
    if (json.find("file")) {
        Place place(json["file"].text(), json["key"].text());
        place.line = static_cast<std::size_t>(json["line"].integer(0, INT32_MAX));
        return place;
    }
    if (json.find("option")) {
        const OptionName option(json["option"].text());
        return json["aside"].flag() ? option.asAside() : option;
    }
    return Wording{json["command_line"].text(), json["window"].text()};
}

}  // namespace

void to_json(Json& json, const Message& said) { json = said.text(); }

void saveMessages(Json& object, std::string_view key, const std::vector<Message>& messages) {
    object[std::string(key)] = messages;
    const auto is_text = [](const Message::Part& part) { return std::holds_alternative<std::string>(part); };
    for (const Message& said : messages) {
        if (std::ranges::all_of(said.parts(), is_text)) continue;
        Json parts;
        for (const Message::Part& part : said.parts()) parts.push_back(std::visit(PartSaver{}, part));
        object[partsKey(key)].push_back(std::move(parts));
    }
}

std::vector<Message> savedMessages(const JsonView& object, std::string_view key, MessageLevel level) {
    std::map<std::string, Message> typed_by_text;
    if (const auto lists = object.find(partsKey(key))) {
        for (const JsonView& list : lists->items()) {
            Message said;
            for (const JsonView& part : list.items()) said += partFromJson(part);
            typed_by_text.emplace(said.text(), said);
        }
    }
    std::vector<Message> messages;
    for (const std::string& text : object[key].texts())
        messages.push_back(typed_by_text.try_emplace(text, text).first->second.withLevel(level));
    return messages;
}

}  // namespace swarf
