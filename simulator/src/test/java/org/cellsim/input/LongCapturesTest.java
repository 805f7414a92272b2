package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A long capture is checked in halves, and repeated at most once. */
class LongCapturesTest {
  private static final int PACKETS = 300_000;
  private static final String REPLAY =
      "{link: {rate: '1 Gb/s', cell: '125 B'}, switch: {type: 'output-buffered', ports: 3}, traffic: {type: 'trace', file: %s%s}}";

  @TempDir Path folder;

  /** A packet of two cells in every slot, from one sender; only the last is for a third host. */
  private String backlog() throws IOException {
    List<Captures.Packet> packets =
        IntStream.range(0, PACKETS)
            .mapToObj(at -> new Captures.Packet(at * 1000L, 1, at < PACKETS - 1 ? 2 : 3, 250))
            .toList();
    return Runs.quoted(
        Files.write(
            folder.resolve("backlog.pcap"),
            Captures.pcap(ByteOrder.LITTLE_ENDIAN, true, 1, false, packets)));
  }

  @Test
  void aBacklogOfTheFirstHalfDelaysTheSecond() throws IOException {
    PointResult result = Runs.one(REPLAY, backlog(), "");
    assertThat(result.length()).isEqualTo(2 * PACKETS);
    assertThat(result.counts().offered()).isEqualTo(2 * PACKETS);
  }

  @Test
  void aMistakeInTheSecondHalfIsTold() throws IOException {
    assertThat(Runs.refusal(REPLAY, backlog(), ", addresses: {'10.0.0.3': 7}"))
        .contains("gives port 7 to a destination");
  }

  /** Six million cells meet no rival, so the first run starts alone. */
  private PointResult afterALongPacket(String rows) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("long.csv"), "slot,input,output,length\n0,0,0,6000000\n" + rows);
    return Runs.one(
        "{switch: {type: 'input-buffered', ports: 2}, traffic: {type: 'trace', file: %s}}",
        Runs.quoted(file));
  }

  @Test
  void aRunWithoutChanceIsExact() throws IOException {
    PointResult result = afterALongPacket("");
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.metric("packetDelay").low()).isEqualTo(5_999_999);
    assertThat(result.metric("packetDelay").high()).isEqualTo(5_999_999);
  }

  @Test
  void chanceLateInTheRunBringsARepeat() throws IOException {
    Estimate delay =
        afterALongPacket("7000000,0,0,1000\n7000000,1,0,1000\n").inputs().get(1).metric("delay");
    assertThat(delay.low()).isLessThan(delay.mean());
    assertThat(delay.high()).isGreaterThan(delay.mean()).isFinite();
  }
}
