#include "ui/shell/page_list.h"

#include "ui/pages/analysis/analysis_page.h"
#include "ui/pages/drilling/drilling_page.h"
#include "ui/pages/explore/explore_page.h"
#include "ui/pages/holes/holes_page.h"
#include "ui/pages/milling/milling_page.h"
#include "ui/pages/models/models_page.h"
#include "ui/pages/program/program_page.h"
#include "ui/pages/schedule/schedule_page.h"
#include "ui/pages/signals/signals_page.h"
#include "ui/pages/trials/trials_page.h"
#include "ui/pages/wear/wear_page.h"
#include "ui/shell/start_page.h"

namespace swarf::ui {
namespace {

template <class P>
Page* makePage(Document& document) {
    return new P(document);
}

constexpr PageInfo kPages[] = {
    {PageId::Start, nullptr, "Start", "Ctrl+0", "walk-through.md", makePage<StartPage>},
    {PageId::Trials, "Measure", "Trials", "Ctrl+1", "tables.md", makePage<TrialsPage>},
    {PageId::Signals, nullptr, "Signals", "Ctrl+2", "signals.md", makePage<SignalsPage>},
    {PageId::Models, "Understand", "Models", "Ctrl+3", "models.md", makePage<ModelsPage>},
    {PageId::Analysis, nullptr, "Analysis", "Ctrl+4", "explore.md", makePage<AnalysisPage>},
    {PageId::Explore, nullptr, "Explore", "Ctrl+5", "explore.md", makePage<ExplorePage>},
    {PageId::Drilling, "Composites", "Drilling", "Ctrl+Shift+D", "composite-drilling.md", makePage<DrillingPage>},
    {PageId::Milling, nullptr, "Milling", "Ctrl+Shift+M", "composite-milling.md", makePage<MillingPage>},
    {PageId::Holes, "Plan", "Holes", "Ctrl+6", "holes.md", makePage<HolesPage>},
    {PageId::Wear, nullptr, "Wear", "Ctrl+7", "wear.md", makePage<WearPage>},
    {PageId::Schedule, nullptr, "Schedule", "Ctrl+8", "scheduling.md", makePage<SchedulePage>},
    {PageId::Program, nullptr, "Program", "Ctrl+9", "programs.md", makePage<ProgramPage>},
};

}  // namespace

std::span<const PageInfo> pageList() { return kPages; }

const PageInfo& pageInfo(PageId id) { return kPages[static_cast<std::size_t>(id)]; }

}  // namespace swarf::ui
