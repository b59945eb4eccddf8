#pragma once

#include <QTabWidget>
#include <filesystem>

#include "ui/document/page.h"

namespace swarf::ui {

class RewritePanel;
class WritePanel;

/// From the current plan to the shop floor: a new program or a copy of the shop's own, and the setup sheet.
class ProgramPage : public Page {
    Q_OBJECT

public:
    explicit ProgramPage(Document& document);

public slots:
    /// Opens the shop's G-code, to be rewritten.
    void openProgram(const std::filesystem::path& path);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    QTabWidget* tabs_;
    WritePanel* write_;
    RewritePanel* rewrite_;
};

}  // namespace swarf::ui
