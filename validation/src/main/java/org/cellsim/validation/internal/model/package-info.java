/** What a model is, and how it reads a scenario. */
package org.cellsim.validation.internal.model;
