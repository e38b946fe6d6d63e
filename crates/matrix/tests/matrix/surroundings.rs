//! Whatever stands around a table is applied, refused, or cannot change H.

use crate::cases::{lifted, read_with};

const MATLAB: &str = "[1 1 0 1 0; 0 0 1 0 1; 1 0 1 0 1]";
const PYTHON: &str = "[[1, 1, 0, 1, 0],\n [0, 0, 1, 0, 1],\n [1, 0, 1, 0, 1]]";
const C: &str = "{{1, 1, 0, 1, 0},\n {0, 0, 1, 0, 1},\n {1, 0, 1, 0, 1}}";
const FLAT: &str = "1, 1, 0,\n1, 0, 0,\n0, 1, 0,\n1, 1, 0,\n1, 0, 1";
const ROWS: &str = "1 1 0 1 0\n0 0 1 0 1\n1 0 1 0 1\n";
const LATEX: &str = "1 & 1 & 0 & 1 & 0 \\\\\n0 & 0 & 1 & 0 & 1 \\\\\n1 & 0 & 1 & 0 & 1";

/// Puts the matrix, in each language, in the place of its mark.
pub(crate) fn filled(text: &str) -> String {
    let marks =
        [("@M", MATLAB), ("@P", PYTHON), ("@C", C), ("@F", FLAT), ("@R", ROWS), ("@L", LATEX)];
    marks.iter().fold(text.to_owned(), |text, (mark, matrix)| text.replace(mark, matrix))
}

pub(crate) const HARMLESS: &[&str] = &[
    "clc; clear all; H = @M; % three checks\nsave('h.mat', 'H');\nsave h.mat H\ndisp(H)\nH\n",
    "H = @M;\n[m, n] = size(H);\nk = n - rank(H);\nG = null(H);\nsnr = [1 2 3];\nfigure(1); spy(H)\n",
    "function H = code()\nA = @M;\nH = sparse(logical(A));\nend\n",
    "H = @M;\nH = sparse(H);\nfprintf('%d ones; H = done\\n', nnz(H));\n",
    "H = @M; %=== three checks\nwhos H\nw = max(sum(H));\ndisp(sprintf('%d', nnz(H)))\n",
    "H = np.array(@P)\nones = np.count_nonzero(H)\nprint(H.mean(), H.sum(axis=0).max())\n",
    "const int H[3][5] = @C; /*=== end ===*/\n",
    "H = @M;\nfigure, spy(H), title('H, 50% full')\n",
    "%{\nH = [1 0; 0 1];\n%}\nH = @M;\n",
    "H = [1 1 0 1 0\n%{\n1 1 1 1 1\n%}\n0 0 1 0 1\n1 0 1 0 1];",
    "\"\"\"A code.\n\n[[1, 0], [0, 1]]\n\"\"\"\nimport numpy as np\n\nH = np.array(\n @P,\n dtype=np.uint8,\n)\n",
    "H = np.array(@P).astype(int)\nm, n = H.shape\nprint(H[0], H.T)\nnp.save('h.npy', H)\n",
    "H = @P\nfor row in H:\n    print(row)\nsavemat('h.mat',\n  {'H': H})\n",
    "def code():\n    rows = @P  # three checks\n    return np.array(rows)\n",
    "H = np.array([@F]).reshape(3, 5)",
    "{\"n\": 5, \"H\": @P}",
    "{ \"row 1\": [1, 1, 0, 1, 0], \"row 2\": [0, 0, 1, 0, 1], \"row 3\": [1, 0, 1, 0, 1] }",
    "Parity-check matrix H(5,2)\nH = @M\nwhere H is the parity-check matrix.\n",
    "The matrix H (3 x 5)\nH = @M % H(1, 1) = 0\ndisp(full(H')) % not H + 1\n",
    "H = @P\nprint('%d x %d' % H.shape, 7 // 2)\nnp.savez('h', H=H, z=1)\nassert len(H) == 3\n",
    "import numpy as np\nH = np.array(@P)\nif __name__ == '__main__':\n  H.tofile('h.bin')\n",
    "const H = [[1, 1, 0, 1, 0], // first\n[0, 0, 1, 0, 1],\n[1, 0, 1, 0, 1] // last\n]; // H\n",
    "int H[3][5] = @C;\nprintf(\"%d\", H[0][1]) // H is whole\n",
    "H = @P\nfor row in H: print(row)\ndel H\n",
    "H = np.array([@F]).reshape((-1, 5))",
    "H = [(1, 1, 0, 1, 0), (0, 0, 1, 0, 1), (1, 0, 1, 0, 1)]",
    "H = matrix(GF(2), @P)",
    "array(@P, dtype=uint8)",
    "H = \"\"\"\n@R\"\"\"\n",
    "int H[3][5] = {@F};",
    "int H[][5] = {@F};",
    "int H[3 * 5] = {@F};",
    "#define M 3\nconst int N = 5;\nstatic const uint8_t H[M][N] PROGMEM =\n{@F};\n",
    "/* int old[2][2] = {{1, 0},\n {0, 1}}; */\n#ifndef H_H\nconst int H[1][3][5] = {@C}; // H\n#endif\n",
    "const int table[3][5] = @C;\nint main(void)\n{\n  int s = table[0][1] ^ 1;\n  return s;\n}\n",
    "std::vector<std::vector<int>> H = @C;",
    "int[][] H = new int[][]@C;",
    "const H: [[u8; 5]; 3] = @P;",
    "{\n \"n\": 5,\n \"H\": @P\n}\n",
    "\\[\nH = \\left[\\begin{array}{ccc|cc}\n\\hline @L\n\\end{array}\\right].\n\\]\n",
    "\\begin{equation}\\mathbf{H} =\n\\begin{pmatrix}@L \\\\[2pt]\\end{pmatrix}\n\\end{equation}\n",
    "@L\n",
    "Table 7: the (5, 2, 3) code of IEEE 802.11n, rate 1/2, saved 2024-01-31\n@R",
    "n = 5, m = 3\n@R",
    "# first\n1 1 0 1 0\n\n# second\n0 0 1 0 1\n\n# third\n1 0 1 0 1\n",
    "# type: regular\n@R",
    "3 5\n1 1\n1 2\n1 4\n2 3\n2 5\n3 1\n3 3\n3 5\n",
    "5 3\n0 0\n0 1\n0 3\n1 2\n1 4\n2 0\n2 2\n2 4\n",
    "3 5 8\n0 0\n0 1\n0 3\n1 2\n1 4\n2 0\n2 2\n2 4\n",
    "3 5\n0 0 1\n0 1 1\n0 3 1\n1 2 1\n1 4 1\n2 0 1\n2 2 1\n2 4 1\n",
    "0 0\n0 1\n0 3\n1 2\n1 4\n2 0\n2 2\n2 4\n3 5\n",
    "3 5\n3 3\n3 1\n2 5\n2 3\n1 4\n1 2\n1 1\n",
    "%%MatrixMarket matrix array real general\n3 5\n1.0D+00\n0.0d0\n1 1 0 0 0 1 1 1 0 0 0 1 1\n",
];

#[test]
fn what_cannot_change_h_gets_at_most_a_note() {
    let expected = (read_with(ROWS, "").unwrap().matrix, vec![]);
    let outcome = |text: &str| read_with(filled(text), "").map(|file| (file.matrix, file.warnings));
    let faults = HARMLESS.iter().map(|text| (text, outcome(text)));
    let faults: Vec<_> = faults.filter(|(_, found)| found.as_ref() != Ok(&expected)).collect();
    assert!(faults.is_empty(), "{faults:?}");
}

pub(crate) const HARMFUL: &[(&str, usize, &str)] = &[
    ("H = @M + 1;", 1, "expression"),
    ("H = @M.';", 1, "expression"),
    ("H = 1 - @M;", 1, "expression"),
    ("H = ~@M;", 1, "expression"),
    ("H = fliplr(@M);", 1, "expression"),
    ("H = kron(eye(2), @M);", 1, "expression"),
    ("H = @M ...\n * P;", 2, "expression"),
    ("H = [A\n1 0 1 0 1\n0 1 1 0 1];", 1, "expression"),
    ("H = [\nA;\n1 0 1 0 1\n0 1 1 0 1];", 2, "expression"),
    ("H = zeros(3, 5);\nH(1, 2) = 1;", 1, "expression"),
    ("H = np.zeros((4, 5))\nH[1:] = @P", 1, "may change"),
    ("def cut():\n  H.pop()\nH = @P\ncut()", 2, "may change"),
    ("A = H = @P\nA.pop()", 1, "expression"),
    ("H = @P\nH = H % 2", 4, "may change"),
    ("H = @P\nx and H.pop()", 4, "may change"),
    ("H = @M\nH = H % 2", 2, "may change"),
    ("H = @M;\nif x, load other, end", 2, "may change"),
    ("H = @P\nx = {'mark': '#', 'last': H.pop()}", 4, "may change"),
    ("[{\"row\": 0, \"col\": 1}, {\"row\": 1, \"col\": 2}]", 1, "COO"),
    ("H = @P\nH = H // 2", 4, "may change"),
    ("H = np.array([@F]).reshape(3, 5) % 2", 5, "expression"),
    ("H = @P\nif i % 2: H.pop()", 4, "may change"),
    ("H = @P\nprint('%s' % H.pop())", 4, "may change"),
    ("H = @P\nprint(len(H), H.pop())", 4, "may change"),
    ("H = @P\nprint(shuffle(H))", 4, "may change"),
    ("H = @P\nprint(H := 0)", 4, "may change"),
    ("H = @P\nA = H\nA.pop()", 4, "may change"),
    ("H = @P\nA = np.asarray(H)\nA[0] = 0", 4, "may change"),
    ("H = @P\nA = [\nH.pop()]", 4, "may change"),
    ("H = @P\nnp.sum(A, axis=0, out=H)", 4, "may change"),
    ("H = @P\nwhile H.pop(): pass", 4, "may change"),
    ("H = @P\nfrom other import H", 4, "may change"),
    ("H = @P\nfrom other import *", 4, "may change"),
    ("H = @P\nx = exec('H.pop()')", 4, "may change"),
    ("A = @P\nH = np.array(A)\nH[0] = 0", 5, "may change"),
    ("H = [3 0 5; 1 2 0];\nH = logical(H);", 2, "may change"),
    ("H = int16([3 -1 40000; 1 2 0]);", 1, "narrow"),
    ("H = uint16([3 1 70000; 1 2 0]);", 1, "narrow"),
    ("H = @P\nrow = max(H)\nrow[0] = 0", 4, "may change"),
    ("H = np.array(@P)\nH //= 2", 4, "may change"),
    ("H = uint8([3 -1 5; 1 2 0]);", 1, "narrow"),
    ("const H: number[][] = @P;\nH.pop();", 4, "may change"),
    ("int H[3][5] = @C;\nif (i % 2) H[0][0] = 0;", 4, "may change"),
    ("int H[3][5] = @C;\nprintf(\"%d\", H[0][0] ^= 1);", 4, "may change"),
    ("H: np.ndarray = np.array(@P)\nH.resize(5, 3)", 4, "may change"),
    ("H: list = @P\nH.pop()", 4, "may change"),
    ("{\"row\": [0, 0, 1, 2], \"col\": [0, 1, 2, 3]}", 1, "COO"),
    ("{ \"indptr\": [0, 2, 3],\n\"indices\": [0, 1, 2] }", 2, "CSR"),
    ("{\n\"format\": \"csr\",\n\"shape\": [2, 3],\n\"indptr\": [\n0,\n2,\n3\n]\n}", 8, "CSR"),
    ("3 5\nsparse\n0 0 1\n0 1 2\n", 2, "protograph"),
    ("H = [[1 0; 0 1] [1 1; 0 1]];", 1, "blocks"),
    ("H = [[1 0] [1 1]; [0 1] [0 1]];", 1, "blocks"),
    ("H = [[1 0 1]' [0 1 1]'];", 1, "transposed"),
    ("H(:, :, 2) = @M;", 1, "expression"),
    ("H = @M; H(1, 1) = 0;", 1, "may change"),
    ("H = @M;\nH = H';", 2, "may change"),
    ("H = @M;\nH(:, 5) = [];", 2, "may change"),
    ("H = @M;\nH(1, :) = [1 1 1 1 1];", 2, "may change"),
    ("H = @M;\nfor i = 1:3, H(i, i) = 1; end", 2, "may change"),
    ("H = @M;\nfprintf('%d', 1); H(1, 1) = 0;", 2, "may change"),
    ("H = @M;\nload other.mat", 2, "may change"),
    ("H = @M;\nH_full = kron(H, eye(4));", 2, "expression"),
    ("B = @M;\nP = expand(B, 8);", 2, "delete it"),
    ("B = @M;\nH = [B eye(3)];", 2, "--variable B"),
    ("B = @M;\nH = zeros(24, 40);", 2, "save('h.mat'"),
    ("H = @M;\npunctured = [1 2];", 2, "`puncture`"),
    ("A = @M;\nB = @M;", 2, "two tables"),
    ("H = np.array(@P).T", 3, "expression"),
    ("H = np.array(@P)[:, :4]", 3, "expression"),
    ("H = np.array(@P) % 2", 3, "expression"),
    ("H = np.array(@P) // 2", 3, "expression"),
    ("H = np.transpose(\n@P\n)", 2, "expression"),
    ("H = (np.array(@P)\n.T)", 3, "expression"),
    ("H = np.array([@F]).reshape((3, 5), order='F')", 5, "expression"),
    ("H = np.array([@F]).reshape(4, 4)", 1, "declared size"),
    ("H = np.array([@F])\nH = H.reshape(3, 5)", 6, "may change"),
    ("H = np.array(@P)\nH %= 2", 4, "may change"),
    ("H = np.array(@P)\nH.shape = (5, 3)", 4, "may change"),
    ("H = np.array(@P)\nnp.random.shuffle(H)", 4, "may change"),
    ("H = np.array(@P)\nrow = H[0]\nrow[1] = 0", 4, "may change"),
    ("H = @P\ndel H[0]", 4, "may change"),
    ("H = @P\nfor r in H: r.append(1)", 4, "may change"),
    ("H = @P\nfor r in H:\n  np.random.shuffle(r)", 5, "may change"),
    ("H = np.array(@P)\nif True: H.resize((2, 9))", 4, "may change"),
    ("H = np.array(@P)\nH >>= 1", 4, "may change"),
    ("H = np.array(@P)\nH %=2", 4, "may change"),
    ("const H = @P;\nH[0][0] = 0;", 4, "may change"),
    ("H = logical([3 0 5; 1 2 0]);", 1, "into bits"),
    ("H = @P\nH.append([1, 1, 1, 1, 1])", 4, "may change"),
    ("H = @P\nfor row in H:\n  row.reverse()", 5, "may change"),
    ("def code():\n  H = @P\n  return np.kron(H, np.eye(2))", 5, "expression"),
    ("[@P,\n@P]", 4, "third dimension"),
    ("@P\n@P", 4, "two tables"),
    ("[[1 0 ... 0 1]\n [0 1 ... 1 1]]", 1, "not printed"),
    ("int H[4][5] = @C;", 1, "declared size"),
    ("int H[3][6] = @C;", 1, "declared size"),
    ("#define M 4\nint H[M][5] = {@F};", 2, "declared size"),
    ("int H[3][5][1][2] = {@F};", 1, "third dimension"),
    ("int H[3][5] = @C;\nvoid f(void) { H[0][0]--; }", 4, "may change"),
    ("int H[][3] = {\n{1, 1, 0},\n#if A\n{0, 1, 1}\n#else\n{1, 0, 1}\n#endif\n};", 4, "`#if`"),
    ("@RH = @M;", 1, "above the brackets"),
    ("@R\n@R", 5, "two tables"),
    ("@R,,,,\n@R", 5, "two tables"),
    ("@RSecond code\n@R", 4, "second table"),
    ("H = 1 1 1 0 0\n@R", 1, "may belong"),
    ("shortened bits: 3\n@R", 1, "`shorten`"),
    ("/* cut\n@R", 1, "never closed"),
    ("# name: H\n# type: matrix\n# rows: 4\n# columns: 5\n@R", 7, "4 x 5"),
    ("\\begin{bmatrix}@L\\end{bmatrix}^T", 3, "expression"),
    ("I_2 \\otimes\n\\begin{bmatrix}@L\\end{bmatrix}", 1, "expression"),
    ("\\begin{bmatrix}@L\\end{bmatrix}\n\\begin{bmatrix}@L\\end{bmatrix}", 4, "two tables"),
    ("\\begin{bmatrix}@L", 3, "cut"),
];

#[test]
fn what_could_change_h_is_refused_at_its_line() {
    let faults =
        HARMFUL.iter().filter_map(|&(text, line, cause)| match read_with(filled(text), "") {
            Err(error) if error.line() == Some(line) && error.to_string().contains(cause) => None,
            outcome => Some((text, outcome.map(|file| file.notes))),
        });
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn what_may_mean_another_matrix_draws_a_warning() {
    for (text, flags, cure) in [
        ("int H[15] = {@F};", "", "flat list"),
        ("H = np.array([@F])", "", "flat list"),
        ("1 1 0 1 0 0 0 1 0 1 1 0 1 0 1\n", "", "single row"),
        ("columns: 6\n@R", "", "check n and m"),
        ("G = @M;", "", "--variable G"),
        ("1,1,0,,1,0,1\n0,1,1,,1,1,0\n", "", "two tables"),
        ("#define Z 16\nint B[2][4] = {{0, -1, 3, 5}, {6, 2, -1, 0}};", "--lift 8", "--lift"),
        ("B = [7 - 1 5 1 0; 7 - 2 0 0 3];", "--lift 8", "write -1"),
        ("Generator matrix\n@R", "", "generator"),
        ("3 5\n2 1 1 3 1\n1 2 0 1 1\n1 1 2 2 1\n", "--lift 16", "protograph"),
        ("2 1 1 4 1\n1 2 0 1 1\n1 1 2 2 1\n", "--lift 16", "protograph"),
        ("0 0 0 1 1 1 2 2 2\n0 1 3 1 2 4 0 2 5\n", "--lift 8", "triplets"),
        ("0,1,2,3,4,5\n3,-1,7,0,2,-1\n-1,5,1,-1,6,4\n", "--lift 8", "numbering"),
        ("Z = 16;\nB = [0 -1 3 5; 6 2 -1 0];", "--lift 8", "--lift"),
    ] {
        let warnings = read_with(filled(text), flags).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(cure), "{text}: {warnings:?}");
    }
}

#[test]
fn a_variable_of_a_script_can_be_picked_unless_it_is_changed() {
    let script = filled("G = [1 0; 0 1];\nA = @M;\nH = [A eye(3)];\nG(1, 2) = 1;\n");
    let file = read_with(&script, "--variable A").unwrap();
    assert_eq!(file.matrix, read_with(ROWS, "").unwrap().matrix);
    assert_eq!(read_with(&script, "--variable G").unwrap_err().line(), Some(4));
    assert!(read_with(&script, "--variable H").unwrap_err().to_string().contains("`G`, `A`"));
}

#[test]
fn picking_a_variable_excuses_no_statement_that_could_change_it() {
    for statement in
        ["last = H.pop()", "rows = [H]", "H = H % 2", "G = reduce(H)", "A = [[1], [H.pop()]]"]
    {
        let error = read_with(filled("H = @P\n") + statement, "--variable H").unwrap_err();
        assert_eq!(error.line(), Some(4), "{statement}");
    }
}

#[test]
fn a_number_in_source_code_has_its_value_or_is_refused() {
    let read = |number| {
        let text = format!("const int B[2][0x4] = {{{{{number}, 07, -0x1, 5}}, {{00, 1, 6, 2}}}};");
        read_with(text, "--lift 2000").map(|file| file.matrix)
    };
    for (value, spellings) in [
        (31, "0x1F 0X1fu 0b11111 0B1'1111 0o37 31u 31UL 31llu 31.0f 31.f 31_u8 31i16 +31L 3.1e1"),
        (1000, "1'000 1_000 0x3E8 0x3e8ULL"),
    ] {
        for number in spellings.split(' ') {
            let expected = lifted(&[[value, 7, -1, 5], [0, 1, 6, 2]], 2000);
            assert_eq!(read(number), Ok(expected), "{number}");
        }
    }
    for (number, cause) in
        [("010", "octal"), ("+010u", "octal"), ("0'10", "octal"), ("09", "octal")]
    {
        assert!(read(number).unwrap_err().to_string().contains(cause), "{number}");
    }
    for number in ["0x", "0b12", "3i", "1.5f", "1<<2", "~0", "0xFFFFFFFFFFFFFFFFF"] {
        assert_eq!(read(number).unwrap_err().line(), Some(1), "{number}");
    }
    let matlab = read_with("B = [010 007 -1 005; 000 001 006 002];", "--lift 20").unwrap();
    assert_eq!(matlab.matrix, lifted(&[[10, 7, -1, 5], [0, 1, 6, 2]], 20));
}
