package org.cellsim.internal.format.capture;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.cellsim.error.SimulationException;
import org.jspecify.annotations.Nullable;

/** Chunks of words in a temporary file. One is written while its owner fills the next. */
final class SpoolFile {
  /** Bytes go to the file in pieces that stay in the cache. */
  private static final int PIECE = 1 << 18;

  private final List<LongBuffer> chunks = new ArrayList<>();
  private @Nullable FileChannel file;

  /** The array that is being written, once that is done. */
  private Background<long[]> written = Background.done(new long[0]);

  /** Takes over an array with so many words, and returns another of its length. */
  long[] add(long[] chunk, int words) {
    long[] spare = written.await();
    written =
        Background.start(
            "cellsim-spool",
            () -> {
              chunks.add(stored(chunk, words));
              return chunk;
            });
    return spare.length == chunk.length ? spare : new long[chunk.length];
  }

  /** A mapping outlives its file, and unlike a channel is not closed by an interrupt. */
  private LongBuffer stored(long[] chunk, int filled) {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("cellsim", ".packets"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      long start = file.position();
      ByteBuffer piece = ByteBuffer.allocate(PIECE).order(ByteOrder.nativeOrder());
      for (int from = 0; from < filled; from += PIECE / Long.BYTES) {
        int words = Math.min(PIECE / Long.BYTES, filled - from);
        piece.clear().limit(words * Long.BYTES).asLongBuffer().put(chunk, from, words);
        while (piece.hasRemaining()) {
          file.write(piece);
        }
      }
      return file.map(FileChannel.MapMode.READ_ONLY, start, file.position() - start)
          .order(ByteOrder.nativeOrder())
          .asLongBuffer();
    } catch (IOException e) {
      throw new SimulationException(
          "a long capture needs "
              + Spool.RECORD * Long.BYTES
              + " bytes a packet in "
              + System.getProperty("java.io.tmpdir")
              + ", which cannot be written: "
              + e.getMessage()
              + "; choose another folder with -Djava.io.tmpdir",
          e);
    }
  }

  /** Returns the chunks in their order, once all are written. */
  List<LongBuffer> chunks() {
    written.await();
    return List.copyOf(chunks);
  }

  /** Leaves the chunks readable. */
  void close() {
    written.settle();
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
