package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;

/**
 * TATRA (Prabhakar, McKeown and Ahuja, 1997), which plays Tetris. Each output has a column of the
 * copies that it will send, the lowest first. A cell that reaches the head of its FIFO gets the
 * earliest date by which all its copies can leave without making another cell later than its own
 * date. Its copies sink below those of cells with later dates.
 */
final class Tatra implements MulticastRule {
  private final Rng random;

  // By output: the inputs in its column, and how many they are.
  private final int[][] columns;
  private final int[] heights;

  /** By input: the highest row that the copies of its head cell may have. */
  private final int[] date;

  private final int[] rivalAt;
  private final int[] fresh;
  private final long[] order;

  Tatra(ComponentSetup setup) {
    random = setup.random();
    columns = new int[setup.outputs()][1];
    heights = new int[setup.outputs()];
    date = new int[setup.inputs()];
    rivalAt = new int[setup.inputs()];
    fresh = new int[setup.inputs()];
    order = new long[setup.inputs()];
  }

  @Override
  public void decide(Contest contest) {
    int count = 0;
    for (int rival = 0; rival < contest.rivals; rival++) {
      rivalAt[contest.input[rival]] = rival;
      fresh[count] = rival;
      count += contest.waited[contest.input[rival]] == 0 ? 1 : 0;
    }
    // New cells with fewer copies go first, and ties are drawn.
    random.shuffle(fresh, count);
    for (int at = 0; at < count; at++) {
      order[at] = (long) contest.count[fresh[at]] << Integer.SIZE | at;
    }
    Arrays.sort(order, 0, count);
    for (int at = 0; at < count; at++) {
      place(contest, fresh[(int) order[at]]);
    }
    for (int rival = 0; rival < contest.rivals; rival++) {
      date[contest.input[rival]] = Math.max(0, date[contest.input[rival]] - 1);
    }
    for (int rival = 0; rival < contest.rivals; rival++) {
      for (int copy = 0; copy < contest.count[rival]; copy++) {
        sendLowest(contest, contest.output(rival, copy));
      }
    }
  }

  private void sendLowest(Contest contest, int output) {
    if (contest.winner[output] == Contest.FREE) {
      contest.winner[output] = rivalAt[columns[output][0]];
      remove(output, 0);
    }
  }

  private void place(Contest contest, int rival) {
    int input = contest.input[rival];
    date[input] = 0;
    for (int copy = 0; copy < contest.count[rival]; copy++) {
      int output = contest.output(rival, copy);
      int row = heights[output];
      while (row > 0 && date[columns[output][row - 1]] >= row) {
        row--;
      }
      date[input] = Math.max(date[input], row);
    }
    for (int copy = 0; copy < contest.count[rival]; copy++) {
      insert(contest.output(rival, copy), input);
    }
  }

  private void insert(int output, int input) {
    if (heights[output] == columns[output].length) {
      columns[output] = Arrays.copyOf(columns[output], 2 * heights[output]);
    }
    int[] column = columns[output];
    int row = 0;
    while (row < heights[output] && date[column[row]] <= date[input]) {
      row++;
    }
    System.arraycopy(column, row, column, row + 1, heights[output]++ - row);
    column[row] = input;
  }

  private void remove(int output, int row) {
    System.arraycopy(columns[output], row + 1, columns[output], row, --heights[output] - row);
  }

  @Override
  public void dropped(int input) {
    for (int output = 0; output < heights.length; output++) {
      for (int row = heights[output] - 1; row >= 0; row--) {
        if (columns[output][row] == input) {
          remove(output, row);
        }
      }
    }
  }

  @Override
  public void copyFrom(MulticastRule twin) {
    Tatra from = (Tatra) twin;
    Arrays.setAll(columns, output -> from.columns[output].clone());
    System.arraycopy(from.heights, 0, heights, 0, heights.length);
    System.arraycopy(from.date, 0, date, 0, date.length);
  }
}
