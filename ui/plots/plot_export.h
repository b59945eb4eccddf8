#pragma once

#include <QMenu>
#include <QPaintDevice>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "core/data/table.h"

namespace swarf::ui {

/// What an axis measures. Values are given in `unit`, and shown in metric or inch.
struct PlotAxis {
    QString name;
    std::string unit = {};
};

/// What it takes to save any plot.
struct PlotPicture {
    QSize size;
    std::function<void(QPaintDevice&)> paint;
    std::function<Table()> numbers;
};

/// PNG, SVG, PDF or CSV, by the file's ending. Throws InputError.
void savePlot(const PlotPicture& picture, const std::filesystem::path& path);

/// The menu that a right click or the menu key opens on a plot.
void showPlotMenu(QWidget& plot, QPoint global_position, const PlotPicture& picture,
                  const std::function<void()>& show_all);

/// A button that opens that menu, in the plot's corner while the pointer is over it.
void addPlotMenuButton(QWidget& plot);

/// Adds a column to a plot's numbers, and pads the columns to one length.
void addPlotColumn(Table& numbers, const QString& name, const QString& unit, std::vector<double> values);

}  // namespace swarf::ui
