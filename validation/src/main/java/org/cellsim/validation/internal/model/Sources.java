package org.cellsim.validation.internal.model;

/** The publications that several models are from. */
public final class Sources {
  public static final String PITTS =
      "Pitts and Schormans, Introduction to IP and ATM Design and Performance, chapters 7-8";
  public static final String KAROL = "after Karol, Hluchyj and Morgan, 1987";
  public static final String KIM_PARK = "Kim and Park, 1993";
  public static final String ZHANG_SUN = "Zhang and Sun, 2003";
  public static final String CLASSICAL = "classical queueing theory";
  public static final String DERIVED = "derived from the rules of the switch";

  private Sources() {}
}
