#include "ui/widgets/banner.h"

#include <QPainter>
#include <array>

#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {

Banner::Banner() : sign_(headingLabel()), label_(plainLabel()), button_(new QPushButton) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 5, 6, 5);
    row->addWidget(sign_);
    row->addWidget(label_, 1);
    row->addWidget(button_);
    connect(button_, &QPushButton::clicked, this, [this] {
        const std::function<void()> action = action_;  // it may replace this message, and so itself
        action();
    });
    connect(&DisplayUnits::instance(), &DisplayUnits::changed, this, [this] {
        if (!reported_.empty()) label_->setText(shownText(reported_));
    });
    clear();
}

void Banner::showMessage(Tone tone, const QString& text) {
    constexpr std::array kSigns{"ℹ", "✓", "⚠", "✕"};
    tone_ = tone;
    reported_ = {};
    sign_->setText(kSigns[static_cast<std::size_t>(tone)]);
    label_->setText(text);
    button_->hide();
    // Showing a banner that no layout has adopted yet would open it as a window.
    if (parentWidget() || text.isEmpty()) {
        setVisible(!text.isEmpty());
    } else {
        setAttribute(Qt::WA_WState_ExplicitShowHide, false);
    }
    update();
}

void Banner::report(const Message& said) {
    switch (said.level()) {
        case MessageLevel::Note:
            showMessage(Tone::Info, shownText(said));
            break;
        case MessageLevel::Warning:
            showMessage(Tone::Warning, shownText(said));
            break;
        case MessageLevel::Error:
            showMessage(Tone::Error, shownText(said));
            break;
    }
    reported_ = said;
}

void Banner::offer(const QString& caption, std::function<void()> action) {
    action_ = std::move(action);
    button_->setText(caption);
    button_->show();
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), withAlpha(toneColour(tone_), 0.16));
    painter.fillRect(0, 0, 4, height(), toneColour(tone_));
}

}  // namespace swarf::ui
