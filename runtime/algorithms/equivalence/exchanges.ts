import { lowestBit } from "../../kernel/bits.js";
import type { Assignment } from "./assignment.js";
import { erase, filled, insert, NOTHING, sized } from "./slot-sets.js";

const enum Mark {
  New = -1,
  Open = -2,
  /** The component of the sink, which every slot with room leads to. */
  Sink = 0,
}

/** The fields of a frame of the depth-first search. */
const enum Frame {
  Slot,
  Row,
  Entry,
  Bits,
  Fields,
}

/**
 * The strong components of the residual graph of a complete assignment, where a slot leads to the
 * other slots of its rows. A row can move exactly within its slot's component (Régin). The search
 * is path-based (Gabow), and skips by the word what is finished or belongs with the sink.
 */
export class Exchanges {
  component = NOTHING;
  /** The slots by component, each component after all that it leads to. */
  order = NOTHING;
  private ordered = 0;
  private componentCount = 0;
  private withSink = NOTHING;
  private settled = NOTHING;
  private position = NOTHING;
  private readonly open: Int32Array;
  private readonly boundaries: Int32Array;
  private readonly frames: Int32Array;

  constructor(private readonly assignment: Assignment) {
    const { itemCount } = assignment.table;
    this.open = new Int32Array(itemCount);
    this.boundaries = new Int32Array(itemCount);
    this.frames = new Int32Array(Frame.Fields * itemCount);
  }

  /** Loads may vary within these bounds. */
  find(min: Int32Array, max: Int32Array): void {
    const { table, load, first } = this.assignment;
    const { slotCount, wordCount } = table;
    const component = (this.component = filled(this.component, slotCount, Mark.New));
    const order = (this.order = sized(this.order, slotCount));
    const withSink = (this.withSink = filled(this.withSink, wordCount));
    this.settled = filled(this.settled, wordCount);
    this.position = sized(this.position, slotCount);
    this.ordered = 0;
    this.componentCount = 1;
    for (let slot = 0; slot < slotCount; slot++) {
      if (first[slot] >= 0) continue;
      if (load[slot] < max[slot]) this.joinSink(slot);
      else this.finish(slot, this.componentCount++);
    }
    for (let slot = 0; slot < slotCount; slot++) {
      if (component[slot] === Mark.New && load[slot] > min[slot]) this.search(slot, max);
    }
    for (let index = 0; index < wordCount; index++) {
      for (let bits = withSink[index]; bits !== 0; bits &= bits - 1) {
        order[this.ordered++] = (index << 5) + lowestBit(bits);
      }
      withSink[index] = 0;
    }
    for (let slot = 0; slot < slotCount; slot++) {
      if (component[slot] === Mark.New) this.search(slot, load);
    }
  }

  /** Removes from each row the slots outside its own component. */
  prune(): boolean {
    const { table, first, next } = this.assignment;
    const { component, order, withSink: own } = this;
    for (let from = 0, to = 0; from < table.slotCount; from = to) {
      for (; to < table.slotCount && component[order[to]] === component[order[from]]; to++) {
        insert(own, order[to]);
      }
      for (let at = from; at < to; at++) {
        for (let row = first[order[at]]; row >= 0; row = next[row]) {
          if (!table.keep(row, own)) return false;
        }
      }
      for (let at = from; at < to; at++) erase(own, order[at]);
    }
    return true;
  }

  private joinSink(slot: number): void {
    this.component[slot] = Mark.Sink;
    insert(this.withSink, slot);
    insert(this.settled, slot);
  }

  private finish(slot: number, component: number): void {
    this.component[slot] = component;
    this.order[this.ordered++] = slot;
    insert(this.settled, slot);
  }

  private search(root: number, max: Int32Array): void {
    const { table, load, first, next } = this.assignment;
    const { start, wordAt, bitsAt } = table;
    const { component, position, open, boundaries, frames, withSink, settled } = this;
    let openCount = 0;
    let boundaryCount = 0;
    let depth = 0;
    let slot = root;
    let row = -1;
    let entry = 0;
    let bits = 0;
    for (;;) {
      let leadsToSink = false;
      if (component[slot] === Mark.New) {
        component[slot] = Mark.Open;
        position[slot] = boundaries[boundaryCount++] = openCount;
        open[openCount++] = slot;
        row = first[slot];
        entry = start[row];
        bits = bitsAt[entry];
        leadsToSink = load[slot] < max[slot];
      }
      if (leadsToSink || (bits & withSink[wordAt[entry]]) !== 0) {
        while (openCount > 0) this.joinSink(open[--openCount]);
        boundaryCount = 0;
      }
      bits &= ~settled[wordAt[entry]];
      if (bits !== 0) {
        const other = (wordAt[entry] << 5) + lowestBit(bits);
        bits &= bits - 1;
        if (component[other] === Mark.Open) {
          while (boundaries[boundaryCount - 1] > position[other]) boundaryCount--;
          continue;
        }
        frames[depth + Frame.Slot] = slot;
        frames[depth + Frame.Row] = row;
        frames[depth + Frame.Entry] = entry;
        frames[depth + Frame.Bits] = bits;
        depth += Frame.Fields;
        slot = other;
      } else if (++entry < start[row + 1]) bits = bitsAt[entry];
      else if ((row = next[row]) >= 0) bits = bitsAt[(entry = start[row])];
      else {
        if (component[slot] === Mark.Open && boundaries[boundaryCount - 1] === position[slot]) {
          boundaryCount--;
          while (openCount > position[slot]) this.finish(open[--openCount], this.componentCount);
          this.componentCount++;
        }
        if (depth === 0) return;
        depth -= Frame.Fields;
        slot = frames[depth + Frame.Slot];
        row = frames[depth + Frame.Row];
        entry = frames[depth + Frame.Entry];
        bits = frames[depth + Frame.Bits];
      }
    }
  }
}
