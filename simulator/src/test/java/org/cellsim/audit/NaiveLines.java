package org.cellsim.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Simulates {@link Lines} from the manual's rules, with none of the engine's code. It keeps
 * absolute times, and works out a cell's departure when the cell joins its queue.
 */
final class NaiveLines {
  /**
   * The steps of time in a slot. A byte takes a whole number of them at every share that is drawn.
   */
  private static final long SLOT = Lines.CELL * 6L;

  private static final class Packet {
    int output;
    int bytes;
    int cells;
    long firstSlot;
    boolean lost;
    final List<Part> stored = new ArrayList<>();
  }

  /** A cell of a packet, and the slot in which it arrives. */
  private record Part(Packet packet, int index, long slot) {}

  private final Lines lines;
  private final SplittableRandom random;
  private final boolean framed;
  private final double meanTurns;
  private final Map<Long, List<Part>> arriving = new HashMap<>();
  private final Map<Long, List<Part>> leaving = new HashMap<>();

  // By port: the time from which its line is free.
  private final long[] inputFree;
  private final long[] outputFree;

  /** By output, the cells that are held or reserved. */
  private final int[] taken;

  private final Map<String, double[]> sums = new LinkedHashMap<>();
  private long slot;

  NaiveLines(Lines lines, SplittableRandom random) {
    this.lines = lines;
    this.random = random;
    framed = lines.framing() >= 0;
    meanTurns =
        lines.sizes().stream()
            .mapToDouble(bytes -> (double) onLine(bytes) / Lines.CELL)
            .average()
            .orElse(1);
    inputFree = new long[lines.inputs().size()];
    outputFree = new long[lines.outputs().size()];
    taken = new int[outputFree.length];
  }

  private static int cells(int bytes) {
    return (bytes + Lines.CELL - 1) / Lines.CELL;
  }

  private int onLine(int bytes) {
    return framed ? bytes + lines.framing() : cells(bytes) * Lines.CELL;
  }

  private static long time(long bytes, int share) {
    return bytes * 6 * 60 / share;
  }

  private static boolean hasTurn(long slot, int share) {
    return (slot + 1) * share / 60 > slot * share / 60;
  }

  /** Runs some slots, and returns their figures. */
  Map<String, Tally.Ratio> run(long slots) {
    sums.clear();
    for (long end = slot + slots; slot < end; slot++) {
      for (int input = 0; input < inputFree.length; input++) {
        startPackets(input);
      }
      if (lines.timing() != Timing.ARRIVALS_FIRST) {
        depart();
      }
      arrivals().forEach(this::admit);
      depart();
    }
    Map<String, Tally.Ratio> figures = new LinkedHashMap<>();
    for (int output = -1; output < taken.length; output++) {
      String place = output < 0 ? "" : "outputs[" + output + "].";
      double turns =
          slots
              / 60.0
              * (output < 0
                  ? lines.outputs().stream().mapToInt(share -> share).sum()
                  : lines.outputs().get(output));
      double time = (double) slots * (output < 0 ? taken.length : 1);
      figures.put(place + "loss", new Tally.Ratio(sum(place + "dropped"), sum(place + "offered")));
      figures.put(place + "delay", new Tally.Ratio(sum(place + "delay"), sum(place + "delivered")));
      figures.put(place + "throughput", new Tally.Ratio(sum(place + "delivered"), time));
      figures.put(place + "utilization", new Tally.Ratio(sum(place + "busy"), turns));
      if (!lines.sizes().isEmpty()) {
        figures.put(
            place + "packetDelay",
            new Tally.Ratio(sum(place + "packetDelay"), sum(place + "complete")));
      }
      if (framed) {
        figures.put(place + "dataRate", new Tally.Ratio(sum(place + "data"), time));
      }
    }
    return figures;
  }

  private double sum(String name) {
    return sums.getOrDefault(name, new double[1])[0];
  }

  private void add(Packet packet, String name, double value) {
    sums.computeIfAbsent(name, unseen -> new double[1])[0] += value;
    sums.computeIfAbsent("outputs[" + packet.output + "]." + name, unseen -> new double[1])[0] +=
        value;
  }

  private void startPackets(int input) {
    int share = lines.inputs().get(input);
    long end = (slot + 1) * SLOT;
    if (!lines.poisson()) {
      while (inputFree[input] < end) {
        boolean starts = random.nextDouble() * (1 + meanTurns * (1 / lines.load() - 1)) < 1;
        inputFree[input] += starts ? start(input, inputFree[input]) : time(Lines.CELL, share);
      }
    } else if (framed || hasTurn(slot, share)) {
      double mean = lines.load() / meanTurns * (framed ? share / 60.0 : 1);
      for (double time = -Math.log(1 - random.nextDouble());
          time < mean;
          time -= Math.log(1 - random.nextDouble())) {
        start(input, framed ? slot * SLOT : time(slot * share / 60 * Lines.CELL, share));
      }
    }
  }

  /** Returns the time that the packet takes. */
  private long start(int input, long from) {
    Packet packet = new Packet();

    packet.output = random.nextInt(taken.length);
    packet.bytes =
        lines.sizes().isEmpty()
            ? Lines.CELL
            : lines.sizes().get(random.nextInt(lines.sizes().size()));
    packet.cells = cells(packet.bytes);
    int share = lines.inputs().get(input);
    long time = from;
    for (int index = 0; index < packet.cells; index++) {
      time += time(gap(index) + bytes(packet, index), share);
      long due = (time - 1) / SLOT;
      packet.firstSlot = index == 0 ? due : packet.firstSlot;
      arriving.computeIfAbsent(due, unseen -> new ArrayList<>()).add(new Part(packet, index, due));
    }
    return time - from;
  }

  private int gap(int index) {
    return framed && index == 0 ? lines.framing() : 0;
  }

  private int bytes(Packet packet, int index) {
    return framed ? Math.min(Lines.CELL, packet.bytes - index * Lines.CELL) : Lines.CELL;
  }

  /** Returns the cells of the slot in random order, though those of one packet keep theirs. */
  private List<Part> arrivals() {
    List<Part> parts = arriving.containsKey(slot) ? arriving.remove(slot) : new ArrayList<>();
    for (int at = 1; at < parts.size(); at++) {
      Collections.swap(parts, at, random.nextInt(at + 1));
    }
    for (int at = 0; at < parts.size(); at++) {
      for (int later = at + 1; later < parts.size(); later++) {
        if (parts.get(later).packet().equals(parts.get(at).packet())
            && parts.get(later).index() < parts.get(at).index()) {
          Collections.swap(parts, at, later);
        }
      }
    }
    return parts;
  }

  private void admit(Part part) {
    Packet packet = part.packet();
    add(packet, "offered", 1);
    int free =
        lines.buffer() - (lines.shared() ? Arrays.stream(taken).sum() : taken[packet.output]);
    int needed = !lines.stores() ? 1 : part.index() == 0 ? packet.cells : 0;
    boolean passes = !lines.stores() && (end(part) - 1) / SLOT == slot;
    if ((lines.stores() && packet.lost) || (needed > free && !passes)) {
      packet.lost = true;
      add(packet, "dropped", 1);
      return;
    }
    taken[packet.output] += needed;
    packet.stored.add(part);
    if (!lines.stores() || packet.stored.size() == packet.cells) {
      for (Part each : packet.stored) {
        outputFree[packet.output] = end(each);
        leaving
            .computeIfAbsent((outputFree[packet.output] - 1) / SLOT, unseen -> new ArrayList<>())
            .add(each);
      }
      packet.stored.clear();
    }
    if (passes) {
      depart();
    }
  }

  /** Returns the time at which a cell would have left, if it joined its queue now. */
  private long end(Part part) {
    int output = part.packet().output;
    int share = lines.outputs().get(output);
    long first = slot + (lines.timing() == Timing.SAME_SLOT ? 0 : 1);
    if (framed) {
      return Math.max(outputFree[output] + time(gap(part.index()), share), first * SLOT)
          + time(bytes(part.packet(), part.index()), share);
    }
    long turn = Math.max(first, outputFree[output] / SLOT);
    while (!hasTurn(turn, share)) {
      turn++;
    }
    return (turn + 1) * SLOT;
  }

  private void depart() {
    for (Part part : leaving.containsKey(slot) ? leaving.remove(slot) : List.<Part>of()) {
      Packet packet = part.packet();
      taken[packet.output]--;
      add(packet, "delivered", 1);
      add(packet, "delay", (double) (slot - part.slot()));
      add(packet, "busy", (double) (gap(part.index()) + bytes(packet, part.index())) / Lines.CELL);
      add(packet, "data", (double) bytes(packet, part.index()) / Lines.CELL);
      if (part.index() == packet.cells - 1 && !packet.lost) {
        add(packet, "complete", 1);
        add(packet, "packetDelay", (double) (slot - packet.firstSlot));
      }
    }
  }
}
