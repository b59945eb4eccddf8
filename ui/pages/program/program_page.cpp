#include "ui/pages/program/program_page.h"

#include "ui/pages/program/rewrite_panel.h"
#include "ui/pages/program/write_panel.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

ProgramPage::ProgramPage(Document& document)
    : Page(document),
      tabs_(tabBook("program_tabs")),
      write_(new WritePanel(*this, document)),
      rewrite_(new RewritePanel(*this, document)) {
    tabs_->addTab(write_, "Write a new program");
    tabs_->addTab(rewrite_, "Rewrite your own program");
    setBody(tabs_);
    connect(tabs_, &QTabWidget::currentChanged, this, &ProgramPage::requestRefresh);
}

void ProgramPage::openProgram(const std::filesystem::path& path) {
    tabs_->setCurrentWidget(rewrite_);
    rewrite_->open(path);
}

void ProgramPage::refresh() { tabs_->currentWidget() == write_ ? write_->refresh() : rewrite_->refresh(); }

void ProgramPage::forgetProject() {
    rewrite_->forget();
    tabs_->setCurrentWidget(write_);
}

}  // namespace swarf::ui
