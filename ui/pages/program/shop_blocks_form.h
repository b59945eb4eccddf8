#pragma once

#include <QPlainTextEdit>
#include <functional>
#include <vector>

#include "core/machine/machine.h"
#include "ui/widgets/banner.h"

namespace swarf::ui {

/// The shop's own blocks and coolant codes. They are applied together whenever a box loses the focus. Unlike a number,
/// text that is refused does not spring back: it stays, with the reason, to be mended.
class ShopBlocksForm : public QWidget {
    Q_OBJECT

public:
    using Edited = std::function<void(const std::function<void(MachineProfile&)>& change)>;

    explicit ShopBlocksForm(Edited edited);
    ~ShopBlocksForm() override;

    void showMachine(const MachineProfile& machine);
    /// What the boxes hold is not what the program is written with.
    bool holdsRefusedText() const { return refused_; }

signals:
    void refusalChanged();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    MachineProfile withTypedText(MachineProfile machine) const;
    void apply();

    Edited edited_;
    MachineProfile machine_;
    std::vector<QPlainTextEdit*> boxes_;  // in the order of kShopTexts
    Banner* fault_;
    bool refused_ = false;
};

}  // namespace swarf::ui
