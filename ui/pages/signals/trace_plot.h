#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/signal/marks.h"
#include "core/signal/overview.h"
#include "ui/plots/plot.h"

namespace swarf::ui {

/// A cleaned recording with all that is needed to draw it quickly. It is made off the GUI thread and never changed.
class TracedRecording {
public:
    explicit TracedRecording(SignalAnalysis analysis);
    TracedRecording(const TracedRecording&) = delete;
    TracedRecording& operator=(const TracedRecording&) = delete;

    const SignalAnalysis& analysis() const { return analysis_; }
    const ChannelOverview& overview(std::size_t channel) const { return overviews_[channel]; }

private:
    SignalAnalysis analysis_;
    std::vector<ChannelOverview> overviews_;
};

/// One channel against time, with its cuts and glitches shaded, and the marks of each cut ready to be dragged.
class TracePlot : public Plot {
    Q_OBJECT

public:
    TracePlot();

    /// The lowest of several plots is the one that names the time axis.
    void showChannel(std::shared_ptr<const TracedRecording> traced, std::size_t channel, bool lowest);
    void forget();
    void selectCut(int cut);
    void showAll() override;

signals:
    void cutClicked(int cut);
    void marksDragged(int cut, const swarf::CutMarks& marks);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    class Shading;
    struct Grip {
        int cut = 0;
        std::size_t mark = 0;
    };

    void fillTrace();
    std::optional<Grip> gripAt(double x_pixel) const;

    std::shared_ptr<const TracedRecording> traced_;
    std::size_t channel_ = 0;
    std::vector<CutMarks> marks_;
    int selected_ = -1;
    std::optional<Grip> dragged_;
    QCPGraph* trace_ = nullptr;
};

}  // namespace swarf::ui
