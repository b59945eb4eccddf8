#pragma once

#include <cstddef>
#include <string_view>

namespace swarf {

/// Walks a text line by line, whatever ends its lines: LF, CR LF, CR, or the LF CR CR of punched tape.
class LineCursor {
public:
    explicit LineCursor(std::string_view text) : rest_(text) {}

    /// False at the end of the text.
    bool next() {
        if (rest_.empty()) return false;
        std::size_t stop = 0;
        while (stop < rest_.size() && rest_[stop] != '\n' && rest_[stop] != '\r') ++stop;
        line_ = rest_.substr(0, stop);
        rest_.remove_prefix(stop);
        std::size_t ending = 1;
        if (rest_.starts_with("\r\n")) ending = 2;
        if (rest_.starts_with("\r\r\n") || rest_.starts_with("\n\r\r")) ending = 3;
        end_ = rest_.substr(0, ending);
        rest_.remove_prefix(end_.size());
        ++number_;
        return true;
    }

    std::string_view line() const { return line_; }
    /// Empty on a last line that has none.
    std::string_view lineEnd() const { return end_; }
    /// From 1.
    std::size_t number() const { return number_; }

private:
    std::string_view rest_, line_, end_;
    std::size_t number_ = 0;
};

inline bool isAsciiDigit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool isAsciiLetter(char letter) { return (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z'); }

}  // namespace swarf
