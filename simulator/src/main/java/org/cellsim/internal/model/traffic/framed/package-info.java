/** Sources on lines that are timed in bytes. */
package org.cellsim.internal.model.traffic.framed;
