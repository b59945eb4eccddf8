#include "ui/pages/analysis/analysis_view.h"

#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {

AnalysisView::AnalysisView() : runner_(new TaskRunner), headline_(new Banner), notes_(hintLabel()) {
    headline_->setObjectName("headline");
    notes_->setObjectName("notes");
    connect(runner_, &TaskRunner::failed, this, &AnalysisView::showError);
}

void AnalysisView::setParts(QWidget* controls, QWidget* body) {
    body_ = body;
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 6, 6, 6);
    if (controls) layout->addWidget(controls);
    layout->addWidget(headline_);
    layout->addWidget(body, 1000);
    layout->addWidget(notes_);
    layout->addStretch(1);
    layout->addWidget(runner_);
}

void AnalysisView::ask(const AnalysisQuestion& question) {
    if (question.table != question_.table || question.request.target != question_.request.target) {
        headline_->clear();  // in case the work is stopped
        notes_->hide();
        body_->hide();
    }
    question_ = question;
    askAgain();
}

void AnalysisView::askAgain() {
    if (!question_.table) return;
    runner_->abandon();
    try {
        if (question_.request.target.empty())
            reject("this table has no column of numbers; check it on the Trials page");
        start(question_);
    } catch (const InputError& error) {
        showError(messageOf(error));
    }
}

void AnalysisView::showError(const Message& why) {
    headline_->showMessage(Tone::Warning, shownText(why));
    notes_->hide();
    body_->hide();
}

void AnalysisView::showAnswer(Tone tone, const QString& headline, const std::vector<Message>& notes) {
    headline_->showMessage(tone, (question_.table->simulated ? tr("Simulated data. ") : QString()) + headline);
    notes_->setText(shownNotes(notes).join(' '));
    notes_->setVisible(!notes.empty());
    body_->show();
}

void AnalysisView::showGrid(RowsView& view, const TextGrid& grid) {
    std::vector<QStringList> rows;
    for (const std::vector<std::string>& row : grid.rows) rows.push_back(qs(row));
    view.setRows(qs(grid.header), std::move(rows));
}

}  // namespace swarf::ui
