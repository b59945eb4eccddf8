#pragma once

#include <QWidget>
#include <filesystem>
#include <functional>
#include <optional>

#include "core/base/json.h"

// Each starts in the folder that the last one ended in. A filter is such as "Tables (*.csv *.xlsx);;All files (*)".
namespace swarf::ui {

std::optional<std::filesystem::path> askFileToOpen(QWidget* parent, const QString& title, const QString& filter);
std::optional<std::filesystem::path> askFolder(QWidget* parent, const QString& title);
/// A name typed with no ending gets that of the chosen filter.
std::optional<std::filesystem::path> askFileToSave(QWidget* parent, const QString& title, const QString& filter,
                                                   const QString& suggested_name);

class Banner;
/// Runs `write` after the banner's earlier writes, apart from the page's other work, and tells on `banner` how it went.
/// If the user has left the page by then, an error also comes in a box.
void saveInBackground(Banner& banner, const std::filesystem::path& path, std::function<void()> write);
/// Asks where, and saves in the background what `make_json` gives. It must own what it reads.
void askAndSaveJson(Banner& banner, const QString& title, const QString& suggested_name,
                    std::function<Json()> make_json);

}  // namespace swarf::ui
