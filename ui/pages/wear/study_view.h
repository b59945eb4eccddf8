#pragma once

#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QTabWidget>
#include <memory>

#include "core/job/job.h"
#include "core/process/wear_study.h"
#include "ui/pages/wear/life_view.h"
#include "ui/plots/plot.h"
#include "ui/plots/qt_charts_view.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// A job's process, with the study behind it if it was learned.
struct StudiedProcess {
    BuiltProcess built;
    std::optional<WearStudy> study;
};

/// The evidence for a process, one wear type or output at a time.
class StudyView : public QWidget {
    Q_OBJECT

public:
    StudyView();

    void showProcess(std::shared_ptr<const StudiedProcess> studied, std::shared_ptr<const Job> job);

signals:
    /// An empty source asks for the automatic choice.
    void modelChosen(const std::string& response, const swarf::DefaultSource& source);

private:
    QWidget* makeCandidatesTab();
    void draw();
    void drawCurves(const LearnedQuantity& quantity);
    void drawHeldOut(const LearnedQuantity& quantity);
    void listCandidates(const LearnedOutput& output);
    void drawRanking(const LearnedOutput& output);
    void listNotes();
    const LearnedQuantity* currentQuantity() const;
    const LearnedOutput* currentOutput() const;

    std::shared_ptr<const StudiedProcess> studied_;
    std::shared_ptr<const Job> job_;
    QComboBox *quantity_ = new QComboBox, *drill_ = new QComboBox;
    QTabWidget* tabs_ = tabBook("studyTabs");
    Plot* curves_ = new Plot;
    QtChartsView *held_out_ = new QtChartsView, *ranking_ = new QtChartsView;
    RowsView* candidates_ = new RowsView;
    LifeView* life_ = new LifeView;
    QLabel *about_, *reason_, *notes_;
    QPushButton* use_ = nullptr;
};

}  // namespace swarf::ui
