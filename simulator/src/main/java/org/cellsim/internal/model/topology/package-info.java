/** The types of network, the files that describe one, and the checks of a graph. */
@NullMarked
package org.cellsim.internal.model.topology;

import org.jspecify.annotations.NullMarked;
