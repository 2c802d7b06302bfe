//! Text that could pass for a comment, a title or a name, but belongs to the matrix.

use hypocode::io::MatrixFault::{Ambiguous, NotBinary, Unsupported};

use super::support::{assert_all_read, assert_reads, assert_refused, refusal};

const LIST: &str = "{{1,0,1,1},{0,1,1,0},{1,1,0,1}}";

#[test]
fn the_label_of_a_form_hides_no_row() {
    assert_all_read(&[
        "Out[1]//MatrixForm= 1 0 1 1\n0 1 1 0\n1 1 0 1",
        "In[12]:= g // TableForm\nOut[12]//TableForm=\n1 0 1 1\n0 1 1 0\n1 1 0 1",
        "//MatrixForm= 1 0 1 1\n0 1 1 0\n1 1 0 1",
        &format!("Out[1]//InputForm= {LIST}"),
        &format!("Out[1]= {LIST}"),
    ]);
}

#[test]
fn a_function_after_a_list_is_code() {
    for code in [
        "// Transpose",
        "//Reverse;",
        "// Transpose // MatrixForm",
        "// MatrixForm // Transpose",
        "// Transpose (* columns *)",
        "// Map[Reverse]",
        "// Reverse[#, 2] &",
    ] {
        assert_refused(Unsupported, &[(&format!("g = {LIST} {code}"), 1)]);
    }
    assert_refused(Unsupported, &[(&format!("g = {LIST}\ng //= Transpose"), 2)]);
    assert_refused(NotBinary, &[("1//1 0//1\n0//1 1//1", 1)]);
    for comment in [
        "// MatrixForm",
        "; // Transpose",
        "// Generator matrix",
        "// generator",
    ] {
        assert_all_read(&[&format!("g = {LIST} {comment}")]);
    }
    assert_all_read(&["{{1,0,1,1}, // First\n{0,1,1,0}, // 2\n{1,1,0,1} // 3\n}"]);
}

#[test]
fn a_part_of_a_matrix_is_not_the_matrix() {
    assert_refused(
        Unsupported,
        &[
            ("G = eye(2,4);\nG(:,3:4) = [1 1; 0 1];", 2),
            ("G = eye(2,4);\nG(rows,columns) = [1 1; 0 1];", 2),
            ("G(end+1, :) = [1 1 0 1];", 1),
            ("G[:, 2:] = [[1, 1], [0, 1]]", 1),
            ("G = np.eye(2)\nG[rows] = [[1, 1], [0, 1]]", 2),
            ("G[0] = [1, 1, 0, 1]", 1),
            ("g[[All, {3, 4}]] = {{1, 1}, {0, 1}};", 1),
            ("G{[1,2]}{[3,4]} := [[1, 1], [0, 1]];", 1),
            ("G(:,3:4) =\n1 1\n0 1", 1),
            ("G(1,:) = 1 1 0 1", 1),
        ],
    );
    for target in [
        "H(4,1)",
        "G[4,3]",
        "codes['a']",
        "G{1}",
        "G(:,:,1)",
        "code.G",
        "G_{[4,3]}",
    ] {
        assert_all_read(&[
            &format!("{target} = [1 0 1 1; 0 1 1 0; 1 1 0 1]"),
            &format!("{target} =\n1 0 1 1\n0 1 1 0\n1 1 0 1"),
        ]);
    }
}

#[test]
fn no_row_is_lost_with_its_name() {
    assert_refused(
        Ambiguous,
        &[
            ("a,1,0,1\nb,1,1,1\ncheck #3,0,1,1", 3),
            ("C#,0,1,1\na,1,0,1\nb,1,1,1", 1),
            ("a,1,0,1\nb,1,1,1\n\"top %\",0,1,1", 3),
            ("a 1 0 1\nb 1 1 1\nx//y 0 1 1", 3),
            ("a: 101\nb: 111\ncheck #3: 011", 3),
            (",0,1\nb,1,1\nc,0,1", 1),
            ("   0  1\nb  1  1\nc  0  1", 1),
        ],
    );
    assert_reads(
        "Checks # 2 of them\na,1,0,1\nb,1,1,1\n# c,0,1,1",
        &["101", "111"],
    );
    assert_reads("# 2 x 2\n,0,1\nb,1,1\nc,0,1", &["11", "01"]);
    assert_reads(",0,1\n0,1,1\n1,0,1", &["11", "01"]);
}

#[test]
fn a_base_matrix_is_to_be_expanded() {
    for text in [
        "0 -1 1 0\n1 0 -1 0",
        "57 -1 -1 11\n3 -1 28 0",
        "0 0 0 0\n0 1 2 4",
        "2 4 27\n0,-1,13,0\n22,0,-1,0",
        "B = [57 -1 -1 11; 3 -1 28 0];",
        "np.array([[57, -1, -1, 11],\n [3, -1, 28, 0]])",
    ] {
        let error = refusal(text);
        assert!(
            error.to_string().contains("expand the base matrix"),
            "{text}: {error}"
        );
    }
}
