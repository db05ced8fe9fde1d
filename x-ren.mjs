import ts from 'typescript';
import fs from 'fs';
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const p = ts.createProgram(
  ts.parseJsonConfigFileContent(config, ts.sys, '.').fileNames,
  ts.parseJsonConfigFileContent(config, ts.sys, '.').options,
);
const c = p.getTypeChecker();
for (const f of p.getSourceFiles()) {
  if (f.fileName.includes('node_modules') || !f.fileName.includes('layers/')) continue;
  const at = [];
  const v = (n) => {
    if (ts.isIdentifier(n) && n.text == 'pass' && c.getTypeAtLocation(n).flags & ts.TypeFlags.NumberLike)
      at.push(n.getStart());
    ts.forEachChild(n, v);
  };
  v(f);
  let s = f.text;
  for (const a of at.sort((a, b) => b - a))
    s = s.slice(0, a) + (f.fileName.endsWith('site.ts') ? 'iteration' : 'lunarDay') + s.slice(a + 4);
  if (at.length) fs.writeFileSync(f.fileName, s);
}
