#include "index/build_workers.h"

#include "index/entry_points.h"
#include "server/compat.h"

namespace ubtree {
namespace {

// The parts of the shared memory.
enum BuildKey : uint64 { kOrdersKey = 1, kScanKey, kQueuesKey, kUsageKey, kQueryKey };

struct BuildOrders {
  Oid heap;
  Oid index;
  bool concurrent;
  BuildMemory memory;
};

// For EXPLAIN and pg_stat_statements.
struct WorkerUsage {
  BufferUsage buffers;
  WalUsage wal;
};

constexpr size_t kMapQueueBytes = 4096;
static_assert(std::is_trivially_copyable_v<Map>);

size_t queue_pair_bytes(const BuildMemory& memory) { return kMapQueueBytes + memory.queue_bytes; }

// The queues to a worker and from it.
std::pair<char*, char*> queues_of(shm_toc* toc, const BuildMemory& memory, int worker) {
  char* pair = static_cast<char*>(shm_toc_lookup(toc, kQueuesKey, false)) +
               worker * queue_pair_bytes(memory);
  return {pair, pair + kMapQueueBytes};
}

int plan_workers(Relation heap, Relation index, IndexInfo* info) {
  // TRUNCATE builds on an empty table, and must not evaluate the index's expressions.
  if (RelationGetNumberOfBlocks(heap) == 0) return 0;
  for (AttrNumber key = 1; key <= IndexRelationGetNumberOfKeyAttributes(index); ++key) {
    if (func_parallel(index_getprocid(index, key, kClassProcedure)) != PROPARALLEL_SAFE) return 0;
  }
  return std::min(compat::planned_build_workers(heap, index, info), BuildMemory::most_workers());
}

// This library, under the name by which the server has found it.
char* library_of(Relation index) {
  HeapTuple handler = SearchSysCache1(PROCOID, ObjectIdGetDatum(index->rd_amhandler));
  if (handler == nullptr) elog(ERROR, "cache lookup failed for function %u", index->rd_amhandler);
  bool null = false;
  const Datum file = SysCacheGetAttr(PROCOID, handler, Anum_pg_proc_probin, &null);
  if (null) elog(ERROR, "null probin for function %u", index->rd_amhandler);
  char* name = TextDatumGetCString(file);
  ReleaseSysCache(handler);
  return name;
}

// A worker's end of its queues. The leader leaves early only with an error of its own, so a worker
// that finds it gone just stops.
class LeaderLink {
 public:
  LeaderLink(dsm_segment* segment, std::pair<char*, char*> queues) {
    auto* from = reinterpret_cast<shm_mq*>(queues.first);
    auto* to = reinterpret_cast<shm_mq*>(queues.second);
    shm_mq_set_receiver(from, MyProc);
    shm_mq_set_sender(to, MyProc);
    from_ = shm_mq_attach(from, segment, nullptr);
    to_ = shm_mq_attach(to, segment, nullptr);
  }

  bool gone() const { return gone_; }

  void send(const void* data, size_t bytes, bool flush = false) {
    gone_ = gone_ || shm_mq_send(to_, bytes, data, false, flush) != SHM_MQ_SUCCESS;
  }

  void send_entries(const EntryArray& entries) {
    EntryChunk chunk;
    for (size_t start = 0; start < entries.size();) {
      CHECK_FOR_INTERRUPTS();
      start += chunk.pack(entries, start);
      send(chunk.bytes().data(), chunk.bytes().size());
    }
  }

  // Tells the end of the entries from the end of a worker that has failed.
  void end_entries() { send("", 0, true); }

  // Null if the leader is gone. Valid for as long as the link.
  const Map* receive_map() {
    Size bytes = 0;
    void* map = nullptr;
    gone_ = gone_ || shm_mq_receive(from_, &bytes, &map, false) != SHM_MQ_SUCCESS;
    return gone_ ? nullptr : static_cast<const Map*>(map);
  }

 private:
  shm_mq_handle* from_;
  shm_mq_handle* to_;
  bool gone_ = false;
};

void work_on_build(Relation heap, Relation index, const BuildOrders& orders,
                   ParallelTableScanDesc scan, LeaderLink& leader) {
  ContextAllocator allocator(new_context("ubtree build"));
  MemoryContext outer = MemoryContextSwitchTo(allocator.context());
  IndexInfo* info = BuildIndexInfo(index);
  info->ii_Concurrent = orders.concurrent;
  const Schema schema(index);
  BuildShare share(schema, frame_of(index, schema), orders.memory, allocator);

  const ScanTally tally = share.scan(heap, index, info, scan);
  leader.send(&tally, sizeof tally);
  leader.send_entries(share.sample().digest());
  leader.end_entries();
  share.sample().release();

  if (const Map* map = leader.receive_map()) {
    const Grid grid(*map);
    share.sorter().sort(&grid);
    EntryArray chunk(schema.layout().all_slots(), allocator);
    for_each_chunk([&] { return leader.gone() ? nullptr : share.sorter().next(); }, chunk,
                   [&](const EntryArray& entries) { leader.send_entries(entries); });
    leader.end_entries();
  }
  share.sorter().close();
  MemoryContextSwitchTo(outer);
  MemoryContextDelete(allocator.context());
}

}  // namespace

extern "C" PGDLLEXPORT void ubtree_build_worker(dsm_segment* segment, shm_toc* toc) {
  debug_query_string = static_cast<char*>(shm_toc_lookup(toc, kQueryKey, false));
  pgstat_report_activity(STATE_RUNNING, debug_query_string);
  const auto& orders = *static_cast<BuildOrders*>(shm_toc_lookup(toc, kOrdersKey, false));
  LeaderLink leader(segment, queues_of(toc, orders.memory, ParallelWorkerNumber));

  // The leader holds these locks already.
  const LOCKMODE heap_lock = orders.concurrent ? ShareUpdateExclusiveLock : ShareLock;
  const LOCKMODE index_lock = orders.concurrent ? RowExclusiveLock : AccessExclusiveLock;
  Relation heap = table_open(orders.heap, heap_lock);
  Relation index = index_open(orders.index, index_lock);

  InstrStartParallelQuery();
  work_on_build(heap, index, orders,
                static_cast<ParallelTableScanDesc>(shm_toc_lookup(toc, kScanKey, false)), leader);
  auto& usage =
      static_cast<WorkerUsage*>(shm_toc_lookup(toc, kUsageKey, false))[ParallelWorkerNumber];
  InstrEndParallelQuery(&usage.buffers, &usage.wal);

  index_close(index, index_lock);
  table_close(heap, heap_lock);
}

// The entries that a worker sends, up to the next empty message.
class BuildWorkers::Inbox final : public ChunkedStream {
 public:
  Inbox(BuildWorkers& workers, const Worker& sender, Slots slots)
      : ChunkedStream(slots, *workers.allocator_), workers_(&workers), sender_(sender) {}

 private:
  bool read_chunk(EntryArray& entries) override {
    const std::span message = workers_->receive(sender_);
    if (!message.empty()) EntryChunk::unpack(message.data(), entries);
    return !message.empty();
  }

  BuildWorkers* workers_;
  Worker sender_;
};

BuildWorkers::BuildWorkers(Relation heap, Relation index, IndexInfo* info,
                           ContextAllocator& allocator)
    : allocator_(&allocator), workers_(allocator) {
  const int wanted = plan_workers(heap, index, info);
  if (wanted == 0) return;
  launch(heap, index, info->ii_Concurrent, wanted);
  elog(DEBUG1, "launched %zu of %d parallel workers to build index \"%s\"", workers_.size(), wanted,
       RelationGetRelationName(index));
  if (workers_.empty()) finish();
}

void BuildWorkers::launch(Relation heap, Relation index, bool concurrent, int wanted) {
  EnterParallelMode();
  context_ = CreateParallelContext(library_of(index), "ubtree_build_worker", wanted);
  if (concurrent) snapshot_ = RegisterSnapshot(GetTransactionSnapshot());

  const BuildMemory memory(wanted);
  const char* query = debug_query_string != nullptr ? debug_query_string : "";
  const std::array<std::pair<BuildKey, size_t>, 5> parts{{
      {kOrdersKey, sizeof(BuildOrders)},
      {kScanKey, table_parallelscan_estimate(heap, snapshot_)},
      {kQueuesKey, wanted * queue_pair_bytes(memory)},
      {kUsageKey, wanted * sizeof(WorkerUsage)},
      {kQueryKey, std::strlen(query) + 1},
  }};
  for (const auto& [key, bytes] : parts) shm_toc_estimate_chunk(&context_->estimator, bytes);
  shm_toc_estimate_keys(&context_->estimator, parts.size());
  InitializeParallelDSM(context_);
  if (context_->seg == nullptr) return;

  shm_toc* toc = context_->toc;
  for (const auto& [key, bytes] : parts) shm_toc_insert(toc, key, shm_toc_allocate(toc, bytes));
  new (shm_toc_lookup(toc, kOrdersKey, false))
      BuildOrders{RelationGetRelid(heap), RelationGetRelid(index), concurrent, memory};
  std::memcpy(shm_toc_lookup(toc, kQueryKey, false), query, std::strlen(query) + 1);
  scan_ = static_cast<ParallelTableScanDesc>(shm_toc_lookup(toc, kScanKey, false));
  table_parallelscan_initialize(heap, scan_, snapshot_);
  for (int i = 0; i < wanted; ++i) {
    const auto [to, from] = queues_of(toc, memory, i);
    shm_mq_set_sender(shm_mq_create(to, kMapQueueBytes), MyProc);
    shm_mq_set_receiver(shm_mq_create(from, memory.queue_bytes), MyProc);
  }

  LaunchParallelWorkers(context_);
  for (int i = 0; i < context_->nworkers_launched; ++i) {
    const auto attach = [&](char* queue) {
      return shm_mq_attach(reinterpret_cast<shm_mq*>(queue), context_->seg,
                           context_->worker[i].bgwhandle);
    };
    const auto [to, from] = queues_of(toc, memory, i);
    workers_.push_back({attach(from), attach(to)});
    memory_ = memory;
  }
}

std::span<const std::byte> BuildWorkers::receive(const Worker& worker) {
  Size bytes = 0;
  void* data = nullptr;
  if (shm_mq_receive(worker.from, &bytes, &data, false) != SHM_MQ_SUCCESS) report_lost_worker();
  return {static_cast<const std::byte*>(data), bytes};
}

// Waiting for the workers raises the error of the one that has failed.
void BuildWorkers::report_lost_worker() {
  CHECK_FOR_INTERRUPTS();
  finish();
  ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
          errmsg("lost connection to parallel worker"));
}

void BuildWorkers::gather(ScanTally& tally, Sample& sample, Slots sample_slots) {
  for (const Worker& worker : workers_) {
    const auto share = load<ScanTally>(receive(worker).data());
    tally.rows += share.rows;
    tally.entries += share.entries;
    tally.broken_hot_chain |= share.broken_hot_chain;
    Inbox digest(*this, worker, sample_slots);
    while (const Entry* entry = digest.next()) sample.merge(*entry);
  }
}

void BuildWorkers::send_map(const Map& map) {
  for (const Worker& worker : workers_) {
    if (shm_mq_send(worker.to, sizeof map, &map, false, true) != SHM_MQ_SUCCESS) {
      report_lost_worker();
    }
  }
}

void BuildWorkers::add_entries(EntryMerge& merge, Slots slots) {
  for (const Worker& worker : workers_) merge.add(*allocator_->make<Inbox>(*this, worker, slots));
}

// Leaving the queues first lets go any worker that still waits at one.
void BuildWorkers::finish() {
  if (context_ == nullptr) return;
  for (const Worker& worker : workers_) {
    shm_mq_detach(worker.from);
    shm_mq_detach(worker.to);
  }
  WaitForParallelWorkersToFinish(context_);
  for (size_t i = 0; i < workers_.size(); ++i) {
    auto& usage = static_cast<WorkerUsage*>(shm_toc_lookup(context_->toc, kUsageKey, false))[i];
    InstrAccumParallelQuery(&usage.buffers, &usage.wal);
  }
  if (snapshot_ != SnapshotAny) UnregisterSnapshot(snapshot_);
  DestroyParallelContext(std::exchange(context_, nullptr));
  ExitParallelMode();
  scan_ = nullptr;
}

}  // namespace ubtree
