cellwire_words::catalogue! {
    NOTHING_TO_REPORT_YET = "Nothing to report yet", "尚无可报告的内容";
    REPORT_HINT = "The report holds the verdict, the findings, each device's last values, charts and the writes made.", "报告包含结论、诊断结果、各设备的最后数值、图表和已执行的写入。";
    NOTES = "Notes", "备注";
    SITE = "Site", "站点";
    TECHNICIAN = "Technician", "检测人员";
    PRINT = "Print", "打印";
    SAVE_AS_HTML = "Save as HTML", "保存为 HTML";
    REPORT_COVERS_ALL = "The report covers the whole file, whichever frame is chosen. What you type here is kept for a recording, and for a log that is filed under Site.", "无论视图停在哪一帧，报告都涵盖已打开的全部内容。此处输入的内容对巡检记录会保存；日志须先在“站点”页存为巡检。";
    EXPORT_READINGS = "Export readings", "导出读数";
    EXPORT_FINDINGS = "Export findings", "导出诊断结果";
    EXPORTS_HINT = "Readings: the last value of each cell and block. CSV: every poll.", "读数：各单体和蓄电池的最后数值。CSV：每次轮询的数值。";
        REPORTS_LANGUAGE = "The report is in", "报告语言";
    WITH_THE_ANNEX = "With the annex", "包含附录";
    NAMEPLATE_OF = "Nameplate of", "铭牌所属";
    NAMEPLATE_HINT = "A bank's nameplate applies to each of its packs that has none of its own.", "未单独填写铭牌的电池组沿用所在电池簇的铭牌。";
}
