// Package fit learns sparse Ising models from samples. Most programs need only [Learn]:
//
//	network, err := fit.Learn(ctx, samples)
//
// For another method, λ or criterion, make a [Problem] and pass a [Procedure] to
// [Problem.Estimate]. Learn, the commands and the explorer all run that procedure.
// It is built on fits that minimise
//
//	cost(J, h) + λ_J Σ_{i<j} |J_ij| + λ_h Σ_i |h_i|
//
// where the cost is that of a [Method], such as pseudo-likelihood or minimum
// probability flow. Results do not depend on the number of threads.
//
// Where the rows are a series, come from subjects, or have weights or covariates, make
// the Problem with [Setup.NewProblem].
//
// To learn how it works, read example_paper_test.go, which is the whole method on one page.
//
// # Names that sound alike
//
//   - [Problem.Estimate] is the whole procedure: it may choose λ, and may refine.
//     [Problem.Solve] is one fit at a given λ. [Problem.Start] makes that fit one step at
//     a time, and [Problem.Path] makes it for each of several values of λ.
//   - [Problem.Select] returns the λ that a criterion prefers. [Problem.Choose] returns
//     all the options of a procedure's last fit, that λ among them, to pass to Solve or Start.
//   - [Problem.Refine] finds a graph at a given λ, and gives its edges their unshrunken
//     values. [Problem.Refit] gives those values to a graph that the caller already has.
//   - [NewProblem], [Impute] and [Problem.EBIC] are short forms, for the usual case, of
//     [Setup.NewProblem], [ImputeWithDesign] and [Problem.ExtendedBIC].
//   - [AllMethods] lists every method. The deprecated [Methods] lists only the paper's.
//   - [Compare] scores an estimate against a known truth. [Problem.Check] needs no truth:
//     it compares a model with the samples. [CheckDesign] looks for a common cause that a
//     design leaves out, and [Contrast] compares two groups of samples.
package fit
