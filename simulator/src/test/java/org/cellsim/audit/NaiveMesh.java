package org.cellsim.audit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Runs a {@link Mesh} cell by cell. It follows the manual, and shares nothing with the engine. */
final class NaiveMesh {
  /** An output, which leads to an element, or with -1 to a host. */
  private record Output(int to, int latency, ArrayDeque<Cell> queue) {}

  private record Arrival(Cell cell, int element) {}

  /** No cell stays on a link for this many slots. */
  private static final int HORIZON = 64;

  private final Mesh mesh;
  private final SplittableRandom random;
  private final List<NaiveSource> sources = new ArrayList<>();

  /** By element; the first of each is the one to its host. */
  private final List<List<Output>> outputs = new ArrayList<>();

  private final int[][] hops;

  /** An ideal hash: what each element has drawn for each pair of hosts. */
  private final Map<List<Integer>, Output> hashed = new HashMap<>();

  private final List<List<Arrival>> due =
      Stream.<List<Arrival>>generate(ArrayList::new).limit(HORIZON).toList();
  private long slot;

  NaiveMesh(Mesh mesh, SplittableRandom random) {
    this.mesh = mesh;
    this.random = random;
    int size = mesh.elements();
    hops = new int[size][size];
    for (int element = 0; element < size; element++) {
      sources.add(new NaiveSource(mesh.sources().get(element), element, mesh.pattern(), random));
      outputs.add(new ArrayList<>(List.of(new Output(-1, mesh.reach(), new ArrayDeque<>()))));
      Arrays.fill(hops[element], size);
      hops[element][element] = 0;
    }
    for (Mesh.Cable cable : mesh.cables()) {
      outputs.get(cable.from()).add(new Output(cable.to(), cable.latency(), new ArrayDeque<>()));
      outputs.get(cable.to()).add(new Output(cable.from(), cable.latency(), new ArrayDeque<>()));
    }
    for (int round = 0; round < size; round++) {
      for (Mesh.Cable cable : mesh.cables()) {
        for (int[] toOne : hops) {
          toOne[cable.from()] = Math.min(toOne[cable.from()], toOne[cable.to()] + 1);
          toOne[cable.to()] = Math.min(toOne[cable.to()], toOne[cable.from()] + 1);
        }
      }
    }
  }

  /** Goes on for some slots, and adds their cells to a tally. */
  void run(long slots, Tally tally) {
    tally.addSlots((double) slots);
    for (long end = slot + slots; slot < end; slot++) {
      List<Cell> made = new ArrayList<>();
      sources.forEach(source -> source.emit(slot, made));
      for (Cell cell : made) {
        tally.offer(cell.input(), cell.output(), 1);
        after(mesh.reach()).add(new Arrival(cell, cell.input()));
      }
      List<Arrival> arrivals = after(0);
      for (int last = arrivals.size() - 1; last > 0; last--) {
        Collections.swap(arrivals, last, random.nextInt(last + 1));
      }
      arrivals.forEach(arrival -> arrive(arrival, tally));
      arrivals.clear();
      outputs.forEach(own -> own.forEach(output -> send(output, tally)));
    }
  }

  private List<Arrival> after(int slots) {
    return due.get((int) ((slot + slots) % HORIZON));
  }

  private void arrive(Arrival arrival, Tally tally) {
    ArrayDeque<Cell> queue = route(arrival.cell(), arrival.element()).queue();
    // The cell that leaves in this slot takes no space.
    if (queue.size() > mesh.buffer()) {
      tally.drop(arrival.cell().input(), arrival.cell().output(), 1);
    } else {
      queue.add(arrival.cell());
    }
  }

  private Output route(Cell cell, int element) {
    int[] left = hops[cell.output()];
    List<Output> nearer = new ArrayList<>(outputs.get(element));
    nearer.removeIf(
        output -> output.to() < 0 ? left[element] > 0 : left[output.to()] >= left[element]);
    if (mesh.routing().equals("adaptive")) {
      int least = nearer.stream().mapToInt(output -> output.queue().size()).min().orElseThrow();
      nearer.removeIf(output -> output.queue().size() > least);
    }
    Output drawn = nearer.get(random.nextInt(nearer.size()));
    return mesh.routing().equals("ecmp")
        ? hashed.computeIfAbsent(List.of(element, cell.input(), cell.output()), flow -> drawn)
        : drawn;
  }

  private void send(Output output, Tally tally) {
    Cell cell = output.queue().poll();
    if (cell != null && output.to() < 0) {
      tally.deliver(
          cell.input(), cell.output(), 1, (double) (slot + output.latency() - cell.slot()));
    } else if (cell != null) {
      after(output.latency()).add(new Arrival(cell, output.to()));
    }
  }
}
