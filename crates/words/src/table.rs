//! Tables of values, and the files that they come in.

catalogue! {
    ROW_TOO_LONG = "Row {0} has more than {1} columns or {2} kB. Check it for a quotation mark that is not closed.", "第 {0} 行超过 {1} 列或 {2} kB。请检查该行是否有未闭合的引号。";
    WORKBOOK_TOO_LARGE = "This workbook is too large. The limit is {0} MB, or {1} MB unpacked. Save the sheet as CSV, and open that.", "工作簿过大：上限为 {0} MB，解压后 {1} MB。请将工作表另存为 CSV 后打开。";
    NO_WORKBOOK = "This zip file is not an xlsx workbook, or it is damaged. If it holds a log, unpack it first.", "该 zip 文件不是 xlsx 工作簿，或已损坏。若其中是日志，请先解压。";
}
