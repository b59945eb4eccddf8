#pragma once

#include <QLabel>
#include <memory>

#include "core/analysis/effects_text.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/rows_view.h"
#include "ui/widgets/task_runner.h"

namespace swarf::ui {

/// What the page's controls ask for.
struct AnalysisQuestion {
    std::shared_ptr<const Table> table;
    EffectsRequest request;
};

/// A tab of the Analysis page: a headline, a body and notes. An error takes the place of all three, so that an old
/// answer never stands under a new question.
class AnalysisView : public QWidget {
    Q_OBJECT

public:
    AnalysisView();

    /// Works out the answer off the GUI thread, and shows it.
    void ask(const AnalysisQuestion& question);

protected:
    /// `controls` may be null. They stay in view after an error.
    void setParts(QWidget* controls, QWidget* body);
    /// Starts work on runner() that ends in showAnswer. May throw InputError.
    virtual void start(const AnalysisQuestion& question) = 0;
    void askAgain();
    void showAnswer(Tone tone, const QString& headline, const std::vector<Message>& notes);
    TaskRunner& runner() const { return *runner_; }

    static void showGrid(RowsView& view, const TextGrid& grid);

private:
    void showError(const Message& why);

    AnalysisQuestion question_;
    TaskRunner* runner_;
    Banner* headline_;
    QLabel* notes_;
    QWidget* body_ = nullptr;
};

}  // namespace swarf::ui
