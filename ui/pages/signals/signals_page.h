#pragma once

#include <QTabWidget>
#include <filesystem>
#include <memory>
#include <optional>

#include "core/signal/reader.h"
#include "ui/document/page.h"
#include "ui/forms/signal_choices.h"
#include "ui/pages/signals/cut_editor.h"
#include "ui/pages/signals/trace_stack.h"
#include "ui/widgets/rows_view.h"
#include "ui/widgets/value_form.h"

namespace swarf::ui {

/// From a dynamometer recording, or a folder of them, to rows of a trial table.
class SignalsPage : public Page {
    Q_OBJECT

public:
    explicit SignalsPage(Document& document);

public slots:
    /// A recording or a folder, with the marks and settings that the project holds for it. What is on show stays if it
    /// cannot be read.
    void openPath(const std::filesystem::path& path);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    /// What was asked for, and what came of it. A folder has rows but no recording.
    struct Work : SignalChoices {
        std::shared_ptr<const Recording> recording = {};
        std::shared_ptr<const TracedRecording> traced = {};
        Table rows = {};
    };

    static Work carryOut(Work work, const Progress& progress);

    QWidget* makeControls();
    QWidget* makeResults();
    void askForFile();
    void askForFolder();
    void askHowToRead(const Work& work);
    SignalChoices keptFor(const std::filesystem::path& path) const;
    void keep();
    void followUndo();
    void showNothingOpen();
    void start(const Work& work);
    void editMarks(const std::function<void(std::vector<CutMarks>&)>& change);
    void selectCut(int cut);
    void showSpectrum();
    void showNotes();
    Table trialRows() const;
    void addToTrials();

    std::optional<Work> shown_;
    Work wanted_;
    std::string kept_json_;  // what the project last held for the recording on show
    int selected_ = 0;

    QLabel *title_ = nullptr, *summary_ = nullptr;
    Banner* notes_ = nullptr;
    ValueForm<SignalSettings>* cleaning_form_ = nullptr;
    ValueForm<SignalChoices>* typed_form_ = nullptr;
    CutEditor* cut_editor_ = nullptr;
    QWidget* mark_controls_ = nullptr;
    QPushButton* add_rows_ = nullptr;
    QTabWidget* tabs_ = nullptr;
    TraceStack* traces_ = nullptr;
    Plot* spectrum_ = nullptr;
    TaskRunner* spectrum_tasks_ = nullptr;
    RowsView* rows_ = nullptr;
};

}  // namespace swarf::ui
