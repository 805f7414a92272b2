package org.cellsim.internal.spec;

import org.cellsim.internal.format.schema.Units;

/**
 * The sizes of a group's packets, counted in three ways.
 *
 * @param cells those that a packet takes in a buffer
 * @param turns those for which it holds its line, rounded up
 * @param meanTurns their mean, not rounded
 */
public record PacketSizes(SizeLaw bytes, SizeLaw cells, SizeLaw turns, double meanTurns) {
  public static PacketSizes of(SizeLaw bytes, Units units) {
    SizeLaw cells = bytes.in(units.payloadBytes(), 0);
    return units.framed()
        ? new PacketSizes(
            bytes,
            cells,
            bytes.in(units.cellBytes(), units.framing()),
            units.lineTime(bytes.mean()))
        : new PacketSizes(bytes, cells, cells, cells.mean());
  }
}
