package org.cellsim.internal.journal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import org.cellsim.error.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A locked file of records that only grows. Each is its length, a checksum of that length, a
 * checksum of its bytes, and its bytes; so a record that a crash tore can be told from damage
 * further up.
 */
final class RecordFile implements Closeable {
  private static final int FRAME = 3 * Integer.BYTES;
  private static final long SYNC_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Path file;
  private final FileChannel channel;
  private long end;
  private long lastSync = System.nanoTime();

  /** Opens or makes the file, and changes nothing in it. */
  RecordFile(Path file) throws IOException {
    this.file = file;
    channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    boolean locked;
    try {
      locked = channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      locked = false;
    }
    if (!locked) {
      channel.close();
      throw new InputException(
          file + " is in use by another run; wait for that, or choose another folder");
    }
  }

  /** Returns the next whole record, or null at the end of the file or at a torn last record. */
  byte @Nullable [] next() throws IOException {
    long left = channel.size() - end;
    if (left < FRAME) {
      return null;
    }
    ByteBuffer frame = ByteBuffer.wrap(readAt(end, FRAME));
    int length = frame.getInt(0);
    if (frame.getInt(4) != checksum(Arrays.copyOf(frame.array(), 4))) {
      return tornIfZeroFrom(end);
    }
    if (length > left - FRAME) {
      return null;
    }
    byte[] record = readAt(end + FRAME, length);
    if (checksum(record) != frame.getInt(8)) {
      return tornIfZeroFrom(end + FRAME + length);
    }
    end += FRAME + length;
    return record;
  }

  /**
   * After a power cut a file may end in zeros. Anything else after a bad record is data that must
   * not be lost.
   */
  private byte @Nullable [] tornIfZeroFrom(long from) throws IOException {
    for (long at = from; at < channel.size(); at += 1 << 16) {
      byte[] part = readAt(at, (int) Math.min(1 << 16, channel.size() - at));
      if (!Arrays.equals(part, new byte[part.length])) {
        throw new InputException(
            file
                + (end == 0 ? " is not a journal" : " is damaged at byte " + end)
                + "; it is left as it is");
      }
    }
    return null;
  }

  /** Returns where the next record is read or written. */
  long position() {
    return end;
  }

  byte[] recordAt(long position) throws IOException {
    return readAt(position + FRAME, ByteBuffer.wrap(readAt(position, FRAME)).getInt());
  }

  /** Drops everything from {@code position} on. */
  void truncate(long position) throws IOException {
    end = position;
    channel.truncate(end);
  }

  void append(byte[] record) throws IOException {
    byte[] length = ByteBuffer.allocate(4).putInt(record.length).array();
    ByteBuffer all =
        ByteBuffer.allocate(FRAME + record.length)
            .put(length)
            .putInt(checksum(length))
            .putInt(checksum(record))
            .put(record)
            .flip();
    while (all.hasRemaining()) {
      channel.write(all, end + all.position());
    }
    end += all.limit();
    if (System.nanoTime() - lastSync > SYNC_NANOS) {
      channel.force(false);
      lastSync = System.nanoTime();
    }
  }

  private byte[] readAt(long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, position + bytes.position()) < 0) {
        throw new java.io.EOFException(file.toString());
      }
    }
    return bytes.array();
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
