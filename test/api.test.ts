// Every name here is a promise to users. Add to these lists; never take from them.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const EXPORTS = {
  src: `
    METHOD_NAMES PepcertError bound boundProgram compare f1GM f1OGM f1OGMPrime f2 isInLambda matrixA matrixD matrixLmi
    matrixS optimize plotComparison plotWorstCase prove readSteps run stepTable verify verifyWithDigits worstCase writeSteps

    BoundOptions BoundResult Certificate CertificateInput CertificateName CertificateVerdict Check CompareOptions
    ComparisonEntry Contender CustomMethod Family Initial Iterates Measure Method MethodName Multiplier NamedCertificate
    NamedMethod NumericalCheck OptimizeOptions OptimizeResult Oracle Point ProblemOptions Progress Proof ProofVerdict
    ProveResult ReadOptions Recurrence RelaxedBound RunOptions Scalar Schedule Sequence SmoothFunction Statement StepFile
    StepOptions StepTable TightBound Verdict VerifyOptions WorstCaseOptions WorstCaseResult WorstFunction
    ProblemBoundResult ProblemFile ProblemMultiplier ProblemProof ProblemProveResult ProblemStatement ProblemVerdict
    ProblemWorstCase Explanation explain Evidence TraceStage
    TunableFile TuneOptions TuneResult TunedRate sweep SweepOptions SweepRow RateRow GuessResult
    rate RateOptions RateProof RateResult RateVerdict ClaimOptions ClaimProof ClaimResult ClaimVerdict`,
  sdp: `
    SdpError readSdpa solveSdp writeSdpa

    Block NonnegativeBlock Product SdpInfeasible SdpMeasures SdpOptions SdpPoint SdpProblem SdpProgress SdpResiduals
    SdpResult SdpSolution SemidefiniteBlock SparseVector SymmetricMatrix ZeroBlock`,
  certificates: `
    ProofError checkProof paperCertificate

    Certificate CertificateName Check Initial LowerProof Measure Multiplier PointIndex Proof ProofCheck ProofProblem
    InductionVerdict checkForAllN ClaimProof ProblemProof RateProof Sequence UpperProof`,
};

const entry = (folder) =>
  fileURLToPath(new URL(folder === 'src' ? '../src/index.ts' : `../src/entries/${folder}.ts`, import.meta.url));
const program = ts.createProgram(Object.keys(EXPORTS).map(entry), {
  module: ts.ModuleKind.NodeNext,
  types: [],
  noLib: true,
});
const checker = program.getTypeChecker();

test.each(Object.entries(EXPORTS))('%s exports these names, each with a doc comment', (folder, names) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry(folder))));
  expect(exported.map(({ name }) => name).sort()).toEqual(names.trim().split(/\s+/).sort());
  const undocumented = exported.filter(
    (symbol) =>
      (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).getDocumentationComment(checker)
        .length === 0,
  );
  expect(undocumented.map(({ name }) => name)).toEqual([]);
});
