/** A checked scenario as plain values. This is all that an analytic model may read. */
package org.cellsim.internal.spec;
