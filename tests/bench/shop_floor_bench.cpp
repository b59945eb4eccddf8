// Links: core ui_holes ui_drilling
#include <benchmark/benchmark.h>

#include <QApplication>
#include <QSlider>
#include <QTabBar>
#include <cmath>

#include "core/report/sheet_workbook.h"
#include "tests/support/small_plan.h"
#include "ui/pages/drilling/drilling_page.h"
#include "ui/plots/hole_map.h"
#include "ui/plots/offscreen_gui.h"
#include "ui/report/sheet_pdf.h"

namespace swarf {
namespace {

/// A square field in which every hole has a feed of its own, so that no rows merge.
Plan fieldOfHoles(std::size_t count) {
    Plan plan = test::smallPlan();
    const PlannedHole like = plan.holes.front();
    const auto side = static_cast<std::size_t>(std::sqrt(count));
    plan.holes.assign(count, like);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t row = i / side;
        plan.holes[i].number = i + 1;
        plan.holes[i].position = HolePosition{12.0 * static_cast<double>(i % side), 12.0 * static_cast<double>(row)};
        plan.holes[i].cut.feed_mm_min -= static_cast<double>(i % 100);
        plan.holes[i].new_drill = i > 0 && i % 100 == 0;
        plan.holes[i].drill = 1 + i / 100;
    }
    return plan;
}

/// From a plan to the finished picture.
void drawHoleMap(benchmark::State& state) {
    const Plan plan = fieldOfHoles(state.range(0));
    ui::withOffscreenGui([&] {
        ui::HoleMap map;
        map.resize(1180, 660);
        while (state.KeepRunning()) {
            map.setPlan(plan, planSeries(plan));
            benchmark::DoNotOptimize(map.grab());
        }
    });
}

/// The baseline: a smooth disc for each hole, and nothing else.
void drawPlainDiscs(benchmark::State& state) {
    const Plan plan = fieldOfHoles(state.range(0));
    QImage image(1180, 660, QImage::Format_RGB32);
    const double scale = 600 / plan.holes.back().position->y_mm;
    while (state.KeepRunning()) {
        QPainter painter(&image);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(Qt::blue);
        for (const PlannedHole& hole : plan.holes)
            painter.drawEllipse(QPointF(hole.position->x_mm, hole.position->y_mm) * scale, 4 * scale, 4 * scale);
    }
}

/// From a slider's move to the repainted page, for each kind of curve.
void moveDrillingSlider(benchmark::State& state) {
    ui::withOffscreenGui([&] {
        ui::Document document;
        ui::DrillingPage page(document);
        page.resize(1180, 660);
        page.show();
        page.findChild<QTabBar*>("drilling_views")->setCurrentIndex(static_cast<int>(state.range(0)));
        page.findChild<QAbstractButton*>("by_part")->click();
        auto* slider = page.findChild<QSlider*>("point_angle_deg_slider");
        for (int step = 0; state.KeepRunning(); ++step) {
            slider->setValue(50 + step % 100);
            for (int round = 0; round < 3; ++round)
                QApplication::processEvents();  // the refresh, the replot, the paint
        }
    });
}

void printSetupSheet(benchmark::State& state) {
    const Plan plan = fieldOfHoles(state.range(0));
    ui::withOffscreenGui([&] {
        while (state.KeepRunning()) benchmark::DoNotOptimize(ui::setupSheetPdf(setupSheet(plan), plan));
    });
}

void writeSetupWorkbook(benchmark::State& state) {
    const Plan plan = fieldOfHoles(state.range(0));
    while (state.KeepRunning()) benchmark::DoNotOptimize(setupSheetXlsx(setupSheet(plan), plan));
}

BENCHMARK(drawHoleMap)->Arg(5000)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond);
BENCHMARK(drawPlainDiscs)->Arg(100'000)->Unit(benchmark::kMillisecond);
BENCHMARK(moveDrillingSlider)->DenseRange(0, 3)->Unit(benchmark::kMillisecond);
BENCHMARK(printSetupSheet)->Arg(2000)->Arg(20'000)->Unit(benchmark::kMillisecond);
BENCHMARK(writeSetupWorkbook)->Arg(2000)->Arg(20'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf
