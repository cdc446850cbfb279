cellwire_words::catalogue! {
    OPEN_FILE = "Open file", "打开文件";
    EXPORT_JSON = "Export JSON", "导出 JSON";
    EXPORT_CSV = "Export CSV", "导出 CSV";
    CAPTURE = "Capture", "抓包内容";
    FILE_STAYS_OPEN = "This text has no frame, so the file stays open.", "这段文字中没有帧，因此文件保持打开。";
    EXPORT_IS_PARTIAL = "The stored recording could not be read, so the export has only the last {0} of {1} frames. Check that the browser lets this page keep its data.", "无法读取已保存的记录，导出文件仅含 {1} 帧中的最后 {0} 帧。请检查浏览器是否允许此页面保留数据。";
    NOTHING_TO_DECODE_YET = "Nothing to decode yet", "尚无可解码的内容";
    DECODE_HINT = "Paste a log from any terminal, or open or drop its file. Clean nothing and choose no format: time stamps, direction marks and prose may stay. You can also open a table (CSV or xlsx) or an exported visit, or paste from a spreadsheet.", "粘贴任意终端的日志，或打开、拖入日志文件。无需清理，也无需选择格式：时间戳、方向标记和说明文字都可保留。数据表格（CSV、xlsx 或粘贴的单元格）和 Cellwire 导出的巡检记录也在此打开。";
    DECODING_PROGRESS = "Decoding: {0} of {1} MB", "正在解码：{0} / {1} MB";
    DECODE_COUNTS = "Frames: {0} · damaged: {1} · bytes skipped: {2}", "帧：{0} · 损坏：{1} · 跳过的字节：{2}";
    WHERE_THE_PROBLEMS_ARE = "Where the problems are", "问题所在位置";
}
