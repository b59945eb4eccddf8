#include "core/project/add_job.h"

#include "core/data/table_json.h"
#include "core/job/job.h"

namespace swarf {

EntryId addJobWithItsLog(Project& project, Job job) {
    EntrySources sources;
    if (const std::optional<Table>& log = job.process.wear_log) {
        const auto twin = std::ranges::find(project.tables(), fingerprint(*log), &TableEntry::stamp);
        sources["wear_log"] = project.source(twin == project.tables().end() ? project.addTable(*log) : twin->id);
    }
    return project.addJob(std::move(job), std::move(sources));
}

}  // namespace swarf
