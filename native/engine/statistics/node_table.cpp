#include "engine/statistics/node_table.hpp"

namespace wilfian {
namespace {

constexpr size_t kVisitsPerThread = 4096;  // fewer do not repay the start of a thread
constexpr size_t kTasksPerThread = 16;

// No coefficient carries into the next, so a polynomial is added as one long number.
void add_polynomial(Limb* __restrict sum, const Limb* addend, size_t length, size_t width) {
  if (width > 1) return add(sum, addend, length * width);
  for (size_t i = 0; i < length; ++i) sum[i] += addend[i];
}

}  // namespace

void NodeTable::start(const Numbers& memory) {
  memories.intern({memory.data(), memory.size()});
  for (const size_t i : {0, 1}) {
    groups.push_back(i);
    nodes.push_back({i, 0, 0});
  }
  limbs.push_back(1);
  bits = 1;
}

Numbers NodeTable::states() const {
  Numbers found(size());
  for (size_t node = 0; node < found.size(); ++node) found[node] = nodes[node].state;
  return found;
}

void NodeTable::set_width(size_t new_width, Meter& meter) {
  if (new_width == width) return;
  Buffer<Limb> resized(meter);
  const size_t count = limbs.size() / width;
  resized.assign(count * new_width, 0);
  for (size_t i = 0; i < count; ++i)
    std::copy_n(&limbs[i * width], std::min(width, new_width), &resized[i * new_width]);
  meter.spend(resized.size());
  limbs.swap(resized);
  width = new_width;
}

void NodeTable::pass_through(Archive& archive) {
  memories.pass_through(archive);
  memories.drop_index();
  archive.buffer(groups);
  archive.buffer(nodes);
  archive.buffer(limbs);
  width = archive.value(width);
  bits = archive.value(bits);
}

void TableFiller::fill(NodeTable& table, const std::vector<Source>& sources,
                       const Explorer& explorer, bool is_last) {
  sources_ = sources;
  arcs_.clear();
  last_arcs_.clear();
  visits_ = 0;
  size_t source_bits = 0, states = 0;
  for (uint32_t i = 0; i < sources_.size(); ++i) {
    Source& source = sources_[i];
    source.exits = explorer.exits(source.slots, source.width);
    states = source.exits.is_viable.size();
    source_bits = std::max(source_bits, source.table->bits);
    add_arcs(table, i, is_last);
  }
  table.memories.drop_index();
  while (numberings_.size() < threads()) numberings_.emplace_back(meter_);
  for (size_t thread = 0; thread < threads(); ++thread)
    while (numberings_[thread].size() < states) numberings_[thread].push_back(kNone);

  table.width = limbs_for(source_bits + bit_length(find_nodes(table)));
  const size_t coefficients = table.nodes[table.size()].start;
  table.limbs.assign(coefficients * table.width, 0);
  if (coefficients) add_up(table);
  table.bits = most_bits(table.limbs.data(), coefficients, table.width);
  meter_.spend(200 + table.limbs.size() / 2);
}

void TableFiller::add_arcs(NodeTable& table, uint32_t number, bool is_last) {
  const Source& source = sources_[number];
  const NodeTable& from = *source.table;
  const uint32_t move_count = count_moves(source.slots, source.width);
  Tally tally(meter_);
  Numbers moves, memory;
  std::vector<Placing> placings;
  for (uint32_t group = 0; group < from.memories.size(); ++group) {
    const size_t first = from.groups[group], nodes = from.groups[group + 1] - first;
    // It pays to leave out the moves that no node makes, unless the nodes are many.
    moves.clear();
    if (nodes > move_count) {
      while (moves.size() < move_count) moves.push_back(moves.size());
    } else {
      for (size_t node = first; node < first + nodes; ++node)
        for (const uint32_t move : source.exits[from.nodes[node].state].moves)
          moves.push_back(move);
      tally.add(4 + 4 * moves.size());
      if (nodes > 1) std::sort(moves.begin(), moves.end());
      moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
    }

    const Span<uint32_t> before = from.memories[group];
    uint32_t end_move = kNone;
    for (const uint32_t move : moves) {
      const Move made = nth_move(move, source.width);
      reader_.placings(made, source.growth, source.slots, before, placings);
      tally.add(8);
      for (const Placing& placing : placings) {
        memory.assign(before.begin(), before.end());
        tally.add(30 + memory.size());
        const auto weight = reader_.read(made, placing, source.slots, source.placed, memory);
        if (!weight) continue;
        if (is_last) reader_.keep_for_filling(memory);
        const uint32_t target = table.memories.intern({memory.data(), memory.size()});
        if (target == last_arcs_.size()) last_arcs_.push_back(kNone);
        Arc* last = last_arcs_[target] == kNone ? nullptr : &arcs_[last_arcs_[target]];
        if (last && last->source == number && last->group == group && last->end_move == end_move &&
            last->weight == *weight) {
          last->end_move = move + 1;
          continue;
        }
        if (arcs_.size() == kNone) throw Stopped("memory-limit");
        arcs_.push_back({last_arcs_[target], number, group, move, move + 1, *weight});
        last_arcs_[target] = arcs_.size() - 1;
        visits_ += nodes;
      }
      end_move = move + 1;
    }
  }
  tally.flush();
}

// For each edge into a new group, call visit(state, low, length, the first coefficient): that state
// gets `length` coefficients of a source's, as those of the powers from `low` on.
template <class Visit>
void TableFiller::for_each_edge(size_t group, const Visit& visit) const {
  const uint64_t most = reader_.most();
  for (uint32_t at = last_arcs_[group]; at != kNone; at = arcs_[at].earlier) {
    const Arc arc = arcs_[at];
    const NodeTable& from = *sources_[arc.source].table;
    const Explorer::Exits exits = sources_[arc.source].exits;
    const NodeTable::Node* end = &from.nodes[from.groups[arc.group + 1]];
    for (const auto* node = &from.nodes[from.groups[arc.group]]; node < end; ++node) {
      const uint64_t low = uint64_t{node->low} + arc.weight;
      if (low > most) continue;
      const uint32_t length = std::min<uint64_t>(node[1].start - node->start, most + 1 - low);
      const Limb* counts = &from.limbs[node->start * from.width];
      const auto [targets, moves] = exits[node->state];
      size_t edge = std::lower_bound(moves.begin(), moves.end(), arc.first_move) - moves.begin();
      for (; edge < moves.size() && moves[edge] < arc.end_move; ++edge)
        if (exits.is_viable[targets[edge]]) visit(targets[edge], uint32_t(low), length, counts);
    }
  }
}

// Make the nodes, with room for their polynomials. Return the most edges that lead to one node.
size_t TableFiller::find_nodes(NodeTable& table) {
  struct Found {
    uint32_t state, low, high;
    size_t edges;
  };
  const size_t groups = table.memories.size();
  const size_t tasks = std::min(groups, threads() > 1 ? threads() * kTasksPerThread : 1);
  std::vector<Buffer<Found>> parts;
  while (parts.size() < tasks) parts.emplace_back(meter_);
  table.groups.assign(groups + 1, 0);
  meter_.spend(8 * visits_);
  share(tasks, [&](size_t task, uint32_t* node_of) {
    Tally tally(meter_);
    Buffer<Found> found(meter_);
    for (size_t group = groups * task / tasks; group < groups * (task + 1) / tasks; ++group) {
      const size_t first = found.size();
      for_each_edge(group, [&](uint32_t state, uint32_t low, uint32_t length, const Limb*) {
        if (node_of[state] == kNone) {
          node_of[state] = found.size() - first;
          found.push_back({state, low, low, 0});
        }
        Found& node = found[first + node_of[state]];
        node = {state, std::min(node.low, low), std::max(node.high, low + length), node.edges + 1};
        tally.add(4);
      });
      for (size_t node = first; node < found.size(); ++node) node_of[found[node].state] = kNone;
      table.groups[group + 1] = found.size() - first;
    }
    parts[task].swap(found);
    tally.flush();
  });

  for (size_t group = 0; group < groups; ++group) table.groups[group + 1] += table.groups[group];
  NodeTable::Node* node = table.nodes.extend(table.groups[groups] + 1);
  size_t start = 0, most_edges = 0;
  for (const Buffer<Found>& part : parts)
    for (const Found& found : part) {
      *node++ = {std::exchange(start, start + found.high - found.low), found.state, found.low};
      most_edges = std::max(most_edges, found.edges);
    }
  *node = {start, 0, 0};
  return most_edges;
}

// A task adds into a range of nodes. Tasks that share a group each look at all of its edges, so
// where the groups are few, there is just one task for each thread.
void TableFiller::add_up(NodeTable& table) {
  const size_t width = table.width, many = threads() * kTasksPerThread;
  for (const Source& source : sources_) source.table->set_width(width, meter_);
  const size_t tasks = threads() > 1 && table.memories.size() > 4 * many ? many : threads();
  share(tasks, [&](size_t task, uint32_t* node_of) {
    Tally tally(meter_);
    const size_t end = table.size() * (task + 1) / tasks;
    for (size_t first = table.size() * task / tasks; first < end;) {
      const size_t* next = std::upper_bound(table.groups.begin(), table.groups.end(), first);
      const size_t count = std::min(*next, end) - first;
      const NodeTable::Node* nodes = &table.nodes[first];
      for (size_t i = 0; i < count; ++i) node_of[nodes[i].state] = i;
      for_each_edge(next - 1 - table.groups.begin(), [&](uint32_t state, uint32_t low,
                                                         uint32_t length, const Limb* counts) {
        if (node_of[state] == kNone) return;
        const NodeTable::Node& node = nodes[node_of[state]];
        add_polynomial(&table.limbs[(node.start + low - node.low) * width], counts, length, width);
        tally.add(6 + length * width / 2);
      });
      for (size_t i = 0; i < count; ++i) node_of[nodes[i].state] = kNone;
      first += count;
    }
    tally.flush();
  });
}

// Call task(number, the thread's numbering) for each number below `tasks`.
template <class Task>
void TableFiller::share(size_t tasks, const Task& task) {
  std::atomic<size_t> next{0};
  meter_.parallel(std::min(tasks, threads()), 1, [&](size_t thread, size_t) {
    for (size_t number; (number = next++) < tasks;) task(number, numberings_[thread].data());
  });
}

size_t TableFiller::threads() const {
  return std::clamp<size_t>(visits_ / kVisitsPerThread, 1, meter_.threads());
}

}  // namespace wilfian
