package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;

/** The ledger tells of each packet what a plain record of its cells does. */
class PacketLedgerTest {
  private static final int[] LENGTHS = {1, 2, 9, 511, 512, 513, 1024, 1025, 1300};
  private static final int PACKETS = 12;

  /** Each packet has an input of its own, by which its fate is known. */
  private static final class Sent {
    int length;
    int cells;
    int trafficClass;
    long start;
    long next;
    long lastLeaves;
    boolean lost;
  }

  private record Held(long cell, long arrived, long leaves) {}

  private static final class Heard implements Packets.Fates {
    final List<String> fates = new ArrayList<>();
    final boolean classed;

    Heard(boolean classed) {
      this.classed = classed;
    }

    @Override
    public void offered(long cell) {
      fates.add("offered " + Cell.input(cell));
    }

    @Override
    public void lost(long cell) {
      fates.add("lost " + Cell.input(cell));
    }

    @Override
    public void complete(long departure, int length, int trafficClass) {
      fates.add(
          whole(Cell.input(departure), length, Cell.delay(departure), classed ? trafficClass : 0));
    }
  }

  private static String whole(int input, int length, long delay, int trafficClass) {
    return "whole " + List.of(input, length, delay, trafficClass);
  }

  @Property(seed = "41", tries = 60)
  void fatesAreThoseOfThePlainRecord(
      @ForAll long seed, @ForAll boolean classed, @ForAll boolean reordered) {
    SplittableRandom random = new SplittableRandom(seed);
    Packets packets = new Packets(classed, reordered, null);
    Heard heard = new Heard(classed);
    // Some runs cross the slot at which the bits of a cell wrap round.
    long first = random.nextBoolean() ? random.nextInt(2000) : (1L << 36) - 1000;
    List<Sent> all = new ArrayList<>();
    for (int input = 0; input < PACKETS; input++) {
      Sent packet = new Sent();
      packet.start = first + random.nextInt(2000);
      packet.length = LENGTHS[random.nextInt(LENGTHS.length)];
      packet.trafficClass = classed ? random.nextInt(8) : 0;
      all.add(packet);
    }
    List<Held> held = new ArrayList<>();
    for (long slot = first; slot < first + 6000; slot++) {
      for (int input = 0; input < PACKETS; input++) {
        Sent packet = all.get(input);
        if (slot >= packet.start && packet.cells < packet.length) {
          long cell = send(packets, packet, input, slot, random);
          if (random.nextInt(3 * packet.length) == 0) {
            packet.lost = true;
            packets.drop(cell, heard);
          } else {
            long leaves =
                Math.max(slot + random.nextInt(700), reordered ? 0 : packet.lastLeaves + 1);
            packet.lastLeaves = Math.max(packet.lastLeaves, leaves);
            held.add(new Held(cell, slot, leaves));
          }
        }
      }
      packets.takeBegun(heard);
      deliver(packets, held, slot, heard);
      if (random.nextInt(500) == 0) {
        Packets copy = new Packets(classed, reordered, null);
        copy.copyFrom(packets);
        packets = copy;
      }
    }
    assertThat(held).isEmpty();
    assertThat(heard.fates).containsExactlyInAnyOrderElementsOf(expected(all));
    assertTicketsAreFreeOnce(packets);
  }

  /** Returns a packet's cell of this slot, and at times changes the packet's length first. */
  private static long send(
      Packets packets, Sent packet, int input, long slot, SplittableRandom random) {
    if (packet.cells == 0) {
      packet.next = packets.begin(slot, input, 3, packet.length, packet.trafficClass);
    } else if (packet.cells < 1100 && random.nextInt(400) == 0) {
      packet.length = packet.cells + LENGTHS[random.nextInt(LENGTHS.length)];
      packets.resize(packet.next, packet.cells, packet.length, Cell.SPAN);
    }
    long cell = packet.next;
    assertThat(packets.plain(cell)).isEqualTo(Cell.of(slot, input, 3));
    assertThat(packets.isFirst(cell)).isEqualTo(packet.cells == 0);
    assertThat(packets.length(cell)).isEqualTo(packet.length);
    assertThat(packets.isDamaged(cell)).isEqualTo(packet.lost);
    boolean runsOut = ++packet.cells % Cell.SPAN == 0 && packet.cells < packet.length;
    packet.next =
        runsOut ? packets.goOn(cell, slot + 1, packet.length - packet.cells) : Cell.later(cell, 1);
    return cell;
  }

  private static void deliver(Packets packets, List<Held> held, long slot, Heard heard) {
    List<Held> due = held.stream().filter(cell -> cell.leaves() == slot).toList();
    held.removeIf(cell -> cell.leaves() == slot);
    long[] departures = due.stream().mapToLong(cell -> Cell.departure(cell.cell(), slot)).toArray();
    packets.deliver(departures, departures.length, slot, heard);
    for (int at = 0; at < departures.length; at++) {
      assertThat(Cell.delay(departures[at])).isEqualTo(slot - due.get(at).arrived());
    }
  }

  private static List<String> expected(List<Sent> all) {
    List<String> fates = new ArrayList<>();
    for (int input = 0; input < all.size(); input++) {
      Sent packet = all.get(input);
      long delay = packet.lastLeaves - (packet.start + packet.length - 1);
      fates.add("offered " + input);
      fates.add(
          packet.lost ? "lost " + input : whole(input, packet.length, delay, packet.trafficClass));
    }
    return fates;
  }

  /** A ticket that was lost leaves a gap, and one that was freed twice is given twice. */
  private static void assertTicketsAreFreeOnce(Packets packets) {
    Set<Long> given = new HashSet<>();
    Set<Long> fresh = new HashSet<>();
    Packets unused = new Packets(false, false, null);
    for (int count = 0; count < 8 * PACKETS; count++) {
      given.add(packets.begin(0, 0, 0, 1, 0));
      fresh.add(unused.begin(0, 0, 0, 1, 0));
    }
    assertThat(given).isEqualTo(fresh);
  }
}
