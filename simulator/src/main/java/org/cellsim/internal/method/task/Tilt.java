package org.cellsim.internal.method.task;

import java.io.Serializable;

/**
 * One way to make the arrivals of a path busier. Each cell in a window of the path makes the path
 * e^strength times as likely to be drawn.
 *
 * @param share of all paths that are drawn this way
 * @param window its length in slots
 */
public record Tilt(double share, int window, double strength) implements Serializable {}
