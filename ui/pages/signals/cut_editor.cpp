#include "ui/pages/signals/cut_editor.h"

#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

CutEditor::CutEditor() : heading_(headingLabel({}, 1)) {
    QFormLayout* form = formIn(this);
    form->addRow(heading_);
    const std::array captions{tr("Entry"), tr("Fully engaged"), tr("Exit begins"), tr("Clear")};
    for (std::size_t mark = 0; mark < boxes_.size(); ++mark) {
        QDoubleSpinBox* box = boxes_[mark] = new QDoubleSpinBox;
        box->setObjectName(QString("mark%1").arg(mark + 1));
        box->setLocale(QLocale::c());
        box->setDecimals(3);
        box->setSingleStep(0.02);
        box->setSuffix(" s");
        box->setKeyboardTracking(false);
        form->addRow(captions[mark], box);
        connect(box, &QDoubleSpinBox::valueChanged, this,
                [this, mark](double time_s) { emit markEntered(mark, time_s); });
    }
}

void CutEditor::showCut(const SignalAnalysis& analysis, int cut) {
    setEnabled(cut >= 0 && cut < std::ssize(analysis.cuts));
    heading_->setText(isEnabled() ? tr("Marks of cut %1").arg(cut + 1) : tr("Marks"));
    for (std::size_t mark = 0; mark < boxes_.size(); ++mark) {
        const QSignalBlocker quiet(boxes_[mark]);
        boxes_[mark]->setRange(analysis.clean.start_s, analysis.clean.endS());
        boxes_[mark]->setValue(isEnabled() ? analysis.cuts[cut].marks.*kCutMarks[mark] : 0);
    }
}

}  // namespace swarf::ui
