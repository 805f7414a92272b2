/** What analysis, validation and dimensioning return. Public API. */
package org.cellsim.validation.result;
