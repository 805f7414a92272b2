/** Everything below this package is internal, and may change in any release. */
package org.cellsim.internal;
