package org.cellsim.internal.format.capture;

import java.io.IOException;
import java.util.Set;

/**
 * Finds the addresses of a captured frame: those of IP where it has them, else those of its link
 * layer.
 */
final class Frames {
  /** The most bytes of a frame that are looked at. */
  static final int HEAD = 160;

  // Link types, as tcpdump.org lists them. Raw IP has had three numbers.
  private static final int NULL = 0;
  private static final int ETHERNET = 1;
  private static final int LOOP = 108;
  private static final int COOKED = 113;
  private static final int COOKED_2 = 276;
  private static final Set<Integer> KNOWN =
      Set.of(NULL, ETHERNET, LOOP, COOKED, COOKED_2, 12, 14, 101, 228, 229);

  private static final int IPV4 = 0x0800;
  private static final int IPV6 = 0x86DD;
  private static final int PPPOE = 0x8864;

  private final ByteWindow in;
  private final Addresses addresses;
  private int end;

  /** The numbers of the last frame's addresses. */
  int source;

  int destination;

  /** Its DSCP, above the three bits of its outer VLAN priority; each 0 if it has none. */
  int marks;

  /** The frames that had no destination address. */
  long unaddressed;

  Frames(ByteWindow in, Addresses addresses) {
    this.in = in;
    this.addresses = addresses;
  }

  /** Returns why frames of a link type cannot be read, or an empty string. */
  static String complaint(int linkType) {
    return KNOWN.contains(linkType)
        ? ""
        : "its link type is "
            + linkType
            + ", but only Ethernet, Linux cooked, loopback and raw IP are read; export a table with tshark -T fields -E header=y -e frame.time_epoch -e _ws.col.Source -e _ws.col.Destination -e frame.len";
  }

  /** Reads the frame of so many bytes that starts at {@code from} in the window. */
  void read(int linkType, int from, long captured) throws IOException {
    end = from + (int) Math.min(HEAD, captured);
    in.require(end);
    marks = 0;
    boolean ip =
        switch (linkType) {
          case ETHERNET -> ofProtocol(from + 12, from + 14);
          case COOKED -> ofProtocol(from + 14, from + 16);
          case COOKED_2 -> ofProtocol(from, from + 20);
          case NULL, LOOP -> ofIp(from + 4);
          default -> ofIp(from);
        };
    if (ip) {
      return;
    }
    if (linkType == ETHERNET && from + 12 <= end) {
      source = addresses.add(Addresses.LINK, in.network(from + 6, 6));
      destination = addresses.add(Addresses.LINK, in.network(from, 6));
      return;
    }
    // A cooked header names only the sender, after the length of that address.
    int sender = linkType == COOKED ? from + 6 : linkType == COOKED_2 ? from + 12 : end;
    source =
        sender + 8 <= end
            ? addresses.add(Addresses.LINK, in.network(sender, Math.min(8, in.u8(sender - 1))))
            : addresses.add(Addresses.NONE, 0);
    destination = addresses.add(Addresses.NONE, 0);
    unaddressed++;
  }

  /** Follows an EtherType through VLAN tags, MPLS labels and PPPoE. */
  private boolean ofProtocol(int typeAt, int payloadAt) {
    int at = payloadAt;
    long type = at <= end ? in.network(typeAt, 2) : 0;
    while ((type == 0x8100 || type == 0x88A8 || type == 0x9100) && at + 4 <= end) {
      marks = at == payloadAt ? in.u8(at) >> 5 : marks;
      type = in.network(at + 2, 2);
      at += 4;
    }
    if (type == 0x8847 || type == 0x8848) {
      while (at + 4 <= end && (in.u8(at + 2) & 1) == 0) {
        at += 4;
      }
      return ofIp(at + 4);
    }
    if (type == PPPOE) {
      return at + 8 <= end
          && (in.network(at + 6, 2) == 0x21 || in.network(at + 6, 2) == 0x57)
          && ofIp(at + 8);
    }
    return (type == IPV4 || type == IPV6) && ofIp(at);
  }

  private boolean ofIp(int at) {
    int version = at < end ? in.u8(at) >> 4 : 0;
    if (version == 4 && at + 20 <= end) {
      marks |= in.u8(at + 1) >> 2 << 3;
      long both = in.network(at + 12, 8);
      source = addresses.addIpv4(both >>> Integer.SIZE);
      destination = addresses.addIpv4(both & 0xFFFFFFFFL);
      return true;
    }
    if (version == 6 && at + 40 <= end) {
      marks |= ((int) in.network(at, 2) >> 6 & 63) << 3;
      source = addresses.add(in.network(at + 8, 8), in.network(at + 16, 8));
      destination = addresses.add(in.network(at + 24, 8), in.network(at + 32, 8));
      return true;
    }
    return false;
  }
}
