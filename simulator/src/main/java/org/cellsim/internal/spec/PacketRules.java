package org.cellsim.internal.spec;

/** What the elements of a switch or a network do with packets, and so must know about them. */
public record PacketRules(SwitchSpec fabric) {
  /** Tells whether any element has a discard rule. */
  public boolean discards() {
    return fabric.anyKind(kind -> kind.discard() != DiscardRule.CELL);
  }

  /** Tells whether any element reserves the space of whole packets. */
  public boolean reserves() {
    return fabric.anyKind(kind -> kind.discard() == DiscardRule.WHOLE_PACKET);
  }

  /** Tells whether the elements must know each packet, to discard it or to keep it on one path. */
  public boolean follows() {
    PathRule rule = fabric.layout().rule();
    return discards()
        || rule == PathRule.PER_PACKET
        || rule == PathRule.ADAPTIVE
        || (fabric.layout().fails() && rule != PathRule.PER_CELL);
  }

  /** Tells whether anything learns a packet's length with its first cell. */
  public boolean revealsSizes() {
    return reserves() || fabric.sendersWait() || (fabric.network() != null && follows());
  }

  /** Tells whether an element can await cells of a packet that are lost on their way to it. */
  public boolean truncates() {
    return !fabric.isLone()
        && reserves()
        && (fabric.layout().fails() || fabric.anyKind(PacketRules::sendsParts));
  }

  private static boolean sendsParts(SwitchSpec kind) {
    SwitchTraits.Admission admission = kind.traits().admission();
    boolean pushesOut =
        kind.settings().has("policy")
            && !kind.settings().choice("policy").is("complete-sharing")
            && (admission.rule() != SwitchTraits.Admission.Rule.AT_THRESHOLD
                || admission.remembers());
    return kind.discard() != DiscardRule.WHOLE_PACKET
        || kind.concentrator() != SwitchSpec.INFINITE
        || kind.limitsHeadroom()
        || pushesOut;
  }
}
