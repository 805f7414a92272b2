/** The two ways in which cellsim fails. Public API. */
package org.cellsim.error;
