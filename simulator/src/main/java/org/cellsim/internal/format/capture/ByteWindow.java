package org.cellsim.internal.format.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A window of fixed size on a stream, so that no length in a file decides what is allocated. */
final class ByteWindow {
  /** Larger than the buffer of a stream, which then does not copy the bytes. */
  private static final int SIZE = 1 << 17;

  private final InputStream in;

  /** With room to read a whole word at any byte. */
  private final byte[] bytes = new byte[SIZE + Long.BYTES];

  private final ByteBuffer words = ByteBuffer.wrap(bytes);
  private boolean littleEndian;
  private int start;
  private int end;

  /** The bytes of the stream that lie before the array. */
  private long passed;

  ByteWindow(InputStream in) {
    this.in = in;
  }

  void order(ByteOrder order) {
    littleEndian = order.equals(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns how many bytes of the stream lie before the window. */
  long position() {
    return passed + start;
  }

  /**
   * Tells whether the stream has ended. One that is cut short, as a gzip file can be, throws
   * instead.
   */
  boolean atEnd() throws IOException {
    return start == end && !fill(1);
  }

  /** Makes a few bytes readable, or throws an {@link EOFException}. */
  void require(int count) throws IOException {
    if (end - start < count && !fill(count)) {
      throw new EOFException();
    }
  }

  private boolean fill(int count) throws IOException {
    if (end - start < count) {
      System.arraycopy(bytes, start, bytes, 0, end - start);
      passed += start;
      end -= start;
      start = 0;
    }
    while (end - start < count) {
      int read = in.read(bytes, end, SIZE - end);
      if (read < 0) {
        return false;
      }
      end += read;
    }
    return true;
  }

  void skip(long count) throws IOException {
    long left = count;
    while (left > end - start) {
      left -= end - start;
      start = end;
      require(1);
    }
    start += (int) left;
  }

  int u8(int at) {
    return bytes[start + at] & 0xFF;
  }

  int u16(int at) {
    char value = words.getChar(start + at);
    return littleEndian ? Character.reverseBytes(value) : value;
  }

  long u32(int at) {
    int value = words.getInt(start + at);
    return Integer.toUnsignedLong(littleEndian ? Integer.reverseBytes(value) : value);
  }

  long s64(int at) {
    long value = words.getLong(start + at);
    return littleEndian ? Long.reverseBytes(value) : value;
  }

  /** Returns up to 8 bytes in network order. */
  long network(int at, int count) {
    return count == 0 ? 0 : words.getLong(start + at) >>> (Long.SIZE - Byte.SIZE * count);
  }
}
