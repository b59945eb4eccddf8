#pragma once

#include <functional>

namespace swarf::ui {

/// Runs `draw` with Qt's fonts and widgets at hand and no display needed, for the command line's pictures and PDFs.
void withOffscreenGui(const std::function<void()>& draw);

}  // namespace swarf::ui
