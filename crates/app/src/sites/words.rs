cellwire_words::catalogue! {
    UNNAMED = "Unnamed site", "未命名站点";
    UNNAMED_SINCE = "Unnamed site of {0}", "未命名站点（{0}）";
    AT_NO_SITE = "At no site", "不属于任何站点";
    BANK = "Bank", "电池簇";
    STRING = "String", "电池串";
    BOARD = "Board", "电源板";
    ONE_PACK = "1 pack", "1 个电池组";
    PACKS = "{0} packs", "{0} 个电池组";
    ONE_BLOCK = "1 block", "1 节蓄电池";
    BLOCKS = "{0} blocks", "{0} 节蓄电池";
    ONE_BOARD = "1 board", "1 块电源板";
    BOARDS = "{0} boards", "{0} 块电源板";

    IMPORTED = "{0} was imported. Visits that were new here: {1}.", "已导入“{0}”，新增 {1} 次巡检。";
    VISITS_UPDATED = "Visits that were updated: {0}.", "已更新 {0} 次巡检。";
    CHANGED = "Changed: {0}.", "已更改：{0}。";
    FACT_ADDED = "{0}: {1}{2}", "{0}：{1}{2}";
    FACT_REPLACED = "{0}: {1} (was {2})", "{0}：{1}（原为 {2}）";
    AND_MORE = "and {0} more", "另有 {0} 项";
    LABEL = "label", "标签";
    CHOSEN_BASELINE = "the visit chosen as the baseline", "选作基准的巡检";
    HAD_IT_ALL = "This laptop already had all that the file holds of {0}, or later edits of it. Nothing was changed.", "本机已有该文件中“{0}”的全部内容或更新的修改，未作任何更改。";
    NOT_JSON = "This file is not valid JSON at line {0}. It may have been cut short: export the site again.", "该文件第 {0} 行不是有效的 JSON，文件可能不完整。请重新导出站点。";
    NOT_A_SITE = "This is not a Cellwire site file. Choose one that Export site made.", "这不是 Cellwire 站点文件。请选择由“导出站点”生成的文件。";
    TOO_LARGE = "This file has more than {0} MB, which no site file has.", "该文件超过 {0} MB，不可能是站点文件。";
    NEWER = "This site file has format version {0}, and this Cellwire reads up to {1}. Use a newer Cellwire.", "该站点文件的格式版本为 {0}，本程序最高支持 {1}。请使用更新的 Cellwire。";
    BAD_SITE = "The site in this file has an invalid value. Export the site again.", "该文件中的站点含有无效的值。请重新导出站点。";
    BAD_VISIT = "Visit {0} in this file has an invalid value. Export the site again.", "该文件中第 {0} 次巡检含有无效的值。请重新导出站点。";

    VERDICT = "Verdict", "结论";
    BACKUP_TIME = "Backup time", "备电时间";
    WORST_UNIT = "Worst unit", "最差单元";
    LAST_VISIT = "Last visit", "上次巡检";
    TECHNICIAN = "Technician", "检测人员";
    NOT_YET_VISITED = "no visit yet", "尚无巡检";
    ALL_SITES = "All sites", "全部站点";
    OVERDUE = "Overdue", "已逾期";
    SHORT_OF_BACKUP = "Too little backup", "备电不足";
    NEEDS_PARTS = "Parts to order", "需订货";
    SHARE = "{0} ({1})", "{0}（{1}）";
    ABOUT = "about {0}", "约 {0}";
    AT_THIS_PACE = "{0} at the last visit, {1} a year. The limit is {2}.", "上次巡检为 {0}，每年 {1}，限值 {2}。";

    NOT_OURS = "This is not a file that Cellwire saved, and not a spreadsheet of sites. Such a sheet needs a row of headings, with Name and at least one of Strings, Model, Rating, Installed, Load and Backup needed.", "这不是 Cellwire 保存的文件，也不是站点表格。站点表格需要一行表头，包含“名称”，以及“串数”“型号”“额定容量”“安装日期”“负载”“备电时间”中的至少一项。";
    TOO_MANY_SITES = "This spreadsheet has more than {0} rows. Split it.", "该表格超过 {0} 行，请拆分。";
    ROW_LEFT_OUT = "Row {0} was left out. {1}", "第 {0} 行未导入。{1}";
    BAD_CELL = "{0} is “{1}”. {2}", "“{0}”为“{1}”。{2}";
    ROW_HAS_NO_NAME = "It has no name.", "该行没有名称。";
    NAMED_TWICE = "Row {0} has the same name.", "与第 {0} 行同名。";
}
