//! Tables of values, and the files that they come in.

catalogue! {
    ROW_TOO_LONG = "Row {0} has more than {1} columns or {2} kB. Check it for a quotation mark that is not closed.", "第 {0} 行超过 {1} 列或 {2} kB。请检查该行是否有未闭合的引号。";
    WORKBOOK_TOO_LARGE = "This workbook is too large. The limit is {0} MB, or {1} MB unpacked. Save the sheet as CSV, and open that.", "工作簿过大：上限为 {0} MB，解压后 {1} MB。请将工作表另存为 CSV 后打开。";
    NO_WORKBOOK = "This zip file is not an xlsx workbook, or it is damaged. If it holds a log, unpack it first.", "该 zip 文件不是 xlsx 工作簿，或已损坏。若其中是日志，请先解压。";
    NO_ROWS = "This table has a header, but no rows of values under it.", "该表格只有表头，下面没有数据行。";
    NO_TABLE = "This workbook has no table with voltages or resistances. A header names the columns, such as Block, Voltage and Resistance.", "该工作簿中没有含电压或内阻的表格。表头应写明各列名称，如“电池编号”“电压”“内阻”。";

    UNUSED = "Not used", "不使用";
    TIME = "Time", "时间";
    DATE = "Date", "日期";
    BATTERY = "Name of the string or bank", "电池组名称";
    PACK_NUMBER = "Pack number", "电池包编号";
    BLOCK_NUMBER = "Block number", "电池编号";
    CELL_NUMBER = "Cell number", "电芯编号";
    TOTAL_VOLTAGE = "Total voltage", "总电压";
    CELL_VOLTAGE = "Voltage of a lithium cell", "锂电芯电压";
    BLOCK_VOLTAGE = "Voltage of a lead-acid block", "铅酸单节电压";
    RESISTANCE = "Resistance or conductance", "内阻或电导";

    COLUMNS = "How the columns are read", "各列的读法";
    COLUMN = "Column", "列";
    COLUMN_NUMBER = "Column {0}", "第 {0} 列";
    FIRST_VALUE = "First value", "首个值";
    READ_AS = "Read as", "读作";
    REMEMBERED = "Your changes are kept for all tables with this header.", "所做的更改会用于所有表头相同的表格。";
    USE_THESE_COLUMNS = "Use these columns", "按此读取";
    FORGET_MY_CHANGES = "Undo my changes", "撤销我的更改";
    CURRENT_ON_CHARGE = "On charge, the current is", "充电时电流为";
    POSITIVE = "positive", "正";
    NEGATIVE = "negative", "负";
    WHICH_COLUMNS = "This table has no header that Cellwire knows. Check how each column is read, then press Use these columns.", "该表格没有可识别的表头。请核对各列的读法，然后按“按此读取”。";
    WHICH_SIGN = "The table does not show the sign of the current on charge. Choose it. Until then, the current is left out.", "无法从表格判断充电电流的正负，请选择。选择之前不使用电流。";
    WHICH_UNIT = "The unit of the column “{0}” is not known. Choose it. Until then, the column is left out.", "无法确定“{0}”列的单位，请选择。选择之前不使用该列。";

    ROW_COUNT = "Rows read: {0}", "已读取 {0} 行";
    LEFT_OUT = "Values or rows that were left out: {0}. The list of problems gives each reason.", "未采用的数值或行：{0}。原因见问题列表。";
    OTHER_TABLES = "Rows under another header, which were not read: {0}. To read them, copy that table into Capture.", "位于其他表头下、未读取的行：{0}。如需读取，请将该表格复制到输入框。";
    BAD_VALUE = "“{1}” is not a value that the column “{0}” can have", "“{1}”不是“{0}”列可能的值";
    MISSING_CELLS = "a cell's voltage is missing, so the cells of this reading are left out", "缺少某个电芯的电压，因此未采用本次的各电芯电压";
    NAMES_NO_UNIT = "the row has no number of a pack, or of a block from 1 to 240", "该行没有电池包编号，也没有 1 至 240 的电池编号";
    LOOSE_COMMAS = "decimal commas cannot be told from the commas between the cells", "无法区分小数逗号与分隔逗号";
    TOO_MANY_BATTERIES = "the table has more than {0} strings or banks. Open one site at a time", "表格中的电池组超过 {0} 组，请每次只打开一个站点";
}
