#pragma once

#include <QDialog>
#include <vector>

#include "core/mechanics/milling/milling_sources.h"
#include "ui/pages/milling/milling_cut_form.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/rows_view.h"
#include "ui/widgets/task_runner.h"

namespace swarf::ui {

/// The recordings to calibrate on, and how to read them.
struct RecordedCuts {
    std::vector<MillingSource> sources;
    RecordingOptions options;
    SignalSettings settings;
};

/// Lists recordings of milling cuts, and takes the settings of each. New ones start from their names, then from
/// `usual`.
class RecordedCutsDialog : public QDialog {
    Q_OBJECT

public:
    RecordedCutsDialog(QWidget* parent, RecordedCuts& cuts, const MillingCutter& cutter, MillingCut usual);

private:
    void attempt(const std::function<void()>& action);
    void add(const std::optional<std::filesystem::path>& path);
    void askHowToRead();
    void showCuts();

    RecordedCuts& cuts_;
    MillingCutter cutter_;
    MillingCut usual_;
    int selected_ = 0;
    Banner* banner_;
    TaskRunner* reader_;
    RowsView* rows_;
    MillingCutForm* form_;
    QWidget* editing_ = nullptr;
    QPushButton* calibrate_;
};

}  // namespace swarf::ui
