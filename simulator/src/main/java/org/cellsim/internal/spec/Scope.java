package org.cellsim.internal.spec;

/** What a metric is measured for. */
public enum Scope {
  WHOLE(""),
  INPUT("inputs"),
  OUTPUT("outputs"),
  FLOW("flows"),
  CLASS("classes"),
  STAGE("stages"),
  ELEMENT("elements"),
  /** One direction of a link of a network. */
  LINK("links"),
  /** The flows whose cells lie between one power of two and the next. */
  SIZE("bySize"),
  /** The whole, between two samples of a time series. */
  SERIES("series");

  private final String key;

  Scope(String key) {
    this.key = key;
  }

  /** Returns its name in scenarios and results. */
  public String key() {
    return key;
  }
}
