#include "ui/pages/signals/trace_plot.h"

#include <algorithm>
#include <utility>

#include "ui/widgets/labels.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

TracedRecording::TracedRecording(SignalAnalysis analysis) : analysis_(std::move(analysis)) {
    for (std::size_t i = 0; i < analysis_.clean.channels.size(); ++i) overviews_.emplace_back(analysis_.clean, i);
}

/// Paints only what is in view, which an item for each mark of thousands of holes could not do.
class TracePlot::Shading final : public QCPLayerable {
public:
    explicit Shading(TracePlot* plot) : QCPLayerable(plot, "grid"), plot_(plot) {}

protected:
    QRect clipRect() const override { return plot_->axisRect()->rect(); }
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(false); }

    void draw(QCPPainter* painter) override {
        if (!plot_->traced_) return;
        for (std::size_t cut = 0; cut < plot_->marks_.size(); ++cut) drawCut(*painter, static_cast<int>(cut));
        const SignalAnalysis& analysis = plot_->traced_->analysis();
        for (const SampleSpan& glitch : analysis.glitches) {
            const QRectF area = band(analysis.clean.timeAt(glitch.first), analysis.clean.timeAt(glitch.end));
            painter->fillRect(area.adjusted(-1, 0, 1, 0), withAlpha(limitColour(), 0.8));
        }
    }

private:
    QRectF band(double from_s, double to_s) const {
        const QRectF view = clipRect();
        const auto pixel = [&](double time_s) {
            return std::clamp(plot_->xAxis->coordToPixel(time_s), view.left() - 9, view.right() + 9);
        };
        return {QPointF(pixel(from_s), view.top()), QPointF(pixel(to_s), view.bottom())};
    }

    void drawCut(QCPPainter& painter, int cut) const {
        const CutMarks& marks = plot_->marks_[cut];
        const QRectF whole = band(marks.start_s, marks.end_s), steady = band(marks.steady_start_s, marks.steady_end_s);
        const QColor colour =
            cut == plot_->selected_ ? seriesColour(1) : plot_->palette().color(QPalette::PlaceholderText);
        painter.fillRect(whole, withAlpha(colour, 0.06));
        painter.fillRect(steady, withAlpha(colour, 0.14));
        if (whole.width() < 12) return;
        painter.setPen(QPen(colour, 1));
        for (const double x : {whole.left(), steady.left(), steady.right(), whole.right()}) {
            painter.drawLine(QLineF(x, whole.top(), x, whole.bottom()));
        }
        painter.setPen(plot_->palette().color(QPalette::Text));
        painter.drawText(steady, Qt::AlignHCenter | Qt::AlignBottom | Qt::TextDontClip, QString::number(cut + 1));
    }

    TracePlot* plot_;
};

TracePlot::TracePlot() {
    new Shading(this);
    axisRect()->setRangeDrag(Qt::Horizontal);
    axisRect()->setRangeZoom(Qt::Horizontal);
    // One margin for all, so that stacked plots line up.
    axisRect()->setMinimumMargins({fontMetrics().horizontalAdvance("-00000") + 2 * fontMetrics().height(), 4, 14, 2});
    setPlottingHint(QCP::phFastPolylines);
    setMinimumHeight(70);
    connect(this, &QCustomPlot::afterLayout, this, &TracePlot::fillTrace);
}

void TracePlot::showChannel(std::shared_ptr<const TracedRecording> traced, std::size_t channel, bool lowest) {
    const Recording& recording = traced->analysis().clean;
    const SignalChannel& shown = recording.channels[channel];
    const QCPRange view = xAxis->range();
    const bool keep_view = traced_ != nullptr;
    traced_ = std::move(traced);
    channel_ = channel;
    marks_ = marksOf(traced_->analysis());
    dragged_.reset();
    const std::string assumed_unit = shown.role == ChannelRole::Torque ? "N·m" : "N";
    reset({tr("Time"), "s"}, {qs(shown.name), shown.si_factor == 1 ? assumed_unit : shown.unit});
    if (!lowest) xAxis->setLabel({});
    xAxis->setTickLabels(lowest);
    trace_ = addLine({}, {}, {}, seriesColour(0));
    trace_->setName(qs(shown.name));
    trace_->setPen(QPen(seriesColour(0), 1));
    trace_->setAntialiased(false);
    trace_->setAdaptiveSampling(false);
    if (recording.simulated && channel == 0) addCaption(tr("Simulated"));
    showAll();
    if (keep_view) xAxis->setRange(view);
}

void TracePlot::forget() {
    traced_.reset();
    marks_.clear();
    dragged_.reset();
}

void TracePlot::selectCut(int cut) {
    selected_ = cut;
    replot(rpQueuedReplot);
}

void TracePlot::showAll() {
    if (!traced_) return;
    xAxis->setRange(traced_->analysis().clean.start_s, traced_->analysis().clean.endS());
    fillTrace();
    Plot::showAll();
}

void TracePlot::fillTrace() {
    if (!traced_) return;
    const SignalOutline outline =
        traced_->overview(channel_).outline(xAxis->range().lower, xAxis->range().upper, std::max(width(), 300));
    QVector<QCPGraphData> points;
    for (std::size_t i = 0; i < outline.values.size(); ++i)
        points.append({outline.time_s[i], outline.values[i] * yFactor()});
    trace_->data()->set(points, true);
}

std::optional<TracePlot::Grip> TracePlot::gripAt(double x_pixel) const {
    std::optional<Grip> nearest;
    double least_distance = 5;
    for (std::size_t cut = 0; cut < marks_.size(); ++cut) {
        for (std::size_t mark = 0; mark < std::size(kCutMarks); ++mark) {
            const double offset = x_pixel - xAxis->coordToPixel(marks_[cut].*kCutMarks[mark]);
            // Of marks that coincide, the pointer takes the one that can move to its side.
            if (std::abs(offset) > least_distance || (std::abs(offset) == least_distance && offset < 0)) continue;
            least_distance = std::abs(offset);
            nearest = Grip{static_cast<int>(cut), mark};
        }
    }
    return nearest;
}

void TracePlot::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) dragged_ = gripAt(event->position().x());
    if (dragged_) return;
    const double time_s = xAxis->pixelToCoord(event->position().x());
    const auto hit =
        std::ranges::find_if(marks_, [&](const CutMarks& cut) { return cut.start_s < time_s && time_s < cut.end_s; });
    if (hit != marks_.end()) emit cutClicked(static_cast<int>(hit - marks_.begin()));
    Plot::mousePressEvent(event);
}

void TracePlot::mouseMoveEvent(QMouseEvent* event) {
    if (!dragged_) {
        setCursor(gripAt(event->position().x()) ? Qt::SplitHCursor : Qt::ArrowCursor);
        return Plot::mouseMoveEvent(event);
    }
    CutMarks& marks = marks_[dragged_->cut];
    marks = withMarkAt(traced_->analysis().clean, marks, dragged_->mark, xAxis->pixelToCoord(event->position().x()));
    replot(rpQueuedReplot);
}

void TracePlot::mouseReleaseEvent(QMouseEvent* event) {
    const std::optional<Grip> grip = std::exchange(dragged_, std::nullopt);
    if (!grip) return Plot::mouseReleaseEvent(event);
    if (marks_[grip->cut] != traced_->analysis().cuts[grip->cut].marks) emit marksDragged(grip->cut, marks_[grip->cut]);
}

}  // namespace swarf::ui
