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
    BAD_SITE = "The site in this file has a value that it cannot take. Export the site again.", "该文件中的站点含有无效的值。请重新导出站点。";
    BAD_VISIT = "Visit {0} in this file has a value that it cannot take. Export the site again.", "该文件中第 {0} 次巡检含有无效的值。请重新导出站点。";
}
