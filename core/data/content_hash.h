#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace swarf {

/// FNV-1a, 64 bits. It is the same on every computer, so it may be saved.
class ContentHash {
public:
    void addBytes(std::string_view bytes) {
        for (const char byte : bytes) addByte(static_cast<unsigned char>(byte));
    }
    void addWord(std::uint64_t word) {
        for (unsigned shift = 0; shift < 64; shift += 8) addByte(static_cast<unsigned char>(word >> shift));
    }
    /// With its length, so that "ab", "c" differs from "a", "bc".
    void addText(std::string_view text) {
        addWord(text.size());
        addBytes(text);
    }
    void addNumber(double number) { addWord(std::bit_cast<std::uint64_t>(number + 0.0)); }  // the sum turns -0 into 0
    std::uint64_t value() const { return value_; }

private:
    void addByte(unsigned char byte) { value_ = (value_ ^ byte) * 0x100000001B3ULL; }

    std::uint64_t value_ = 0xCBF29CE484222325ULL;
};

}  // namespace swarf
