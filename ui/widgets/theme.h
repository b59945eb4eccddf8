#pragma once

#include <QColor>

namespace swarf::ui {

enum class Theme { System, Light, Dark };

/// Sets the application's style and palette. Widgets hear of it through QEvent::PaletteChange.
void applyTheme(Theme theme);
bool isDarkTheme();

/// Colours that colour-blind people can tell apart: Okabe and Ito's on light, and their like on dark. The limit's
/// colour is not among them.
inline constexpr int kSeriesColours = 6;
QColor seriesColour(int index);
QColor limitColour();
/// Viridis, for a share from 0 to 1.
QColor scaleColour(double share);
/// For lines and dots: that part of the scale which stands out from the background.
QColor markScaleColour(double share);

enum class Tone { Info, Good, Warning, Error };
QColor toneColour(Tone tone);

QColor withAlpha(QColor colour, double alpha);

}  // namespace swarf::ui
